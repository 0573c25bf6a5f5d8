# yaml-language-server: $schema=../../schemas/specification.schema.json
format: 1
id: dust-in-air
edition: "1"
title: {pl: Przykładowa wartość dopuszczalna pyłu na stanowisku pracy, en: An illustrative limit for dust at a workplace}
description:
  pl: Przykład do skopiowania, a nie obowiązujące prawo. Ocenia się przedział ufności średniej geometrycznej.
  en: An illustration to copy, not the law in force. What is judged is the confidence interval of a geometric mean.
limits:
  - {parameter: Dust, limit: "-", unit: mg/m³}
  # The interval stands in for U, so a rule with a guard band of U passes a result only if all of it is within the limit.
  - parameter: Exposure to dust
    from: "geometric_mean([Dust])"
    at_least: 5
    interval:
      lower: "geometric_mean([Dust]) / geometric_sd([Dust]) ^ (student_t(97.5%, count([Dust]) - 1) / sqrt(count([Dust])))"
      upper: "geometric_mean([Dust]) * geometric_sd([Dust]) ^ (student_t(97.5%, count([Dust]) - 1) / sqrt(count([Dust])))"
    limit: "10"
    unit: mg/m³
