# yaml-language-server: $schema=../../schemas/specification.schema.json
format: 1
id: wastewater
edition: "1"
title: {pl: Przykładowe pozwolenie na odprowadzanie ścieków, en: An illustrative permit for wastewater}
description:
  pl: Przykład do skopiowania, a nie obowiązujące prawo.
  en: An illustration to copy, not the law in force.
limits:
  # For one day's sample: either a concentration or a reduction is enough.
  - {parameter: COD in, limit: "-", unit: mg/l}
  - {parameter: COD out, limit: "125", unit: mg/l}
  - {parameter: Reduction of COD, from: "100 * (1 - [COD out] / [COD in])", limit: ">=75", unit: "%"}
  - {parameter: COD, any_of: [COD out, Reduction of COD]}
  # For a year, given as one sample: at most two of twelve results above 25 mg/l, and none above twice that.
  - {parameter: BOD, limit: "-", unit: mg/l}
  - {parameter: Exceedances of BOD, from: "count_above([BOD], 25)", at_least: 12, limit: "2"}
  - {parameter: Highest BOD, from: "max([BOD])", at_least: 12, limit: "50", unit: mg/l}
