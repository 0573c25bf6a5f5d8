# yaml-language-server: $schema=../../schemas/specification.schema.json
# An illustration, not the law in force.
format: 1
id: solvents-in-air
edition: "1"
title:
  pl: Przykładowe wartości dopuszczalne w powietrzu na stanowiskach pracy
  en: Illustrative limits for workplace air
limits:
  # Two limits at once: for the shift, and for a short peak.
  - {parameter: Aceton, aliases: [Acetone], when: {Okres: zmiana}, limit: "600", unit: mg/m³}
  - {parameter: Aceton, aliases: [Acetone], when: {Okres: 15 min}, limit: "1800", unit: mg/m³}
  - {parameter: Toluen, aliases: [Toluene], limit: "100", unit: mg/m³}
  - {parameter: Ksylen, aliases: [Xylene], limit: "100", unit: mg/m³}

  # Substances that act alike: the sum of their shares of the limits.
  - parameter: Narażenie łączne
    aliases: [Combined exposure]
    from: "[Toluen] / 100 + [Ksylen] / 100"
    below_loq: half
    limit: "1"
