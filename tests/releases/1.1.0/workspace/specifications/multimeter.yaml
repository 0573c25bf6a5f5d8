# yaml-language-server: $schema=../../schemas/specification.schema.json
# An illustration, not any maker's data sheet.
format: 1
id: multimeter
edition: "1"
title:
  pl: Przykładowe błędy dopuszczalne multimetru
  en: Illustrative tolerances of a multimeter
limits:
  # A share of the value, a share of the range, and a constant. Without a unit, each is in its row's.
  - parameter: DC voltage
    aliases: [Napięcie stałe]
    limit: {within: "0.0035% * abs([Nominal]) + 0.0005% * [Range]", of: "[Nominal]"}
  - parameter: DC current
    aliases: [Prąd stały]
    limit: {within: "0.025% * abs([Nominal]) + 100 nA", of: "[Nominal]"}
