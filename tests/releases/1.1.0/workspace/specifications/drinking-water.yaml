# yaml-language-server: $schema=../../schemas/specification.schema.json
# An illustration, not the law in force.
format: 1
id: drinking-water
edition: "1"
title:
  pl: Przykładowe wymagania dla wody do spożycia
  en: Illustrative requirements for drinking water
limits:
  - parameter: pH
    limit: 6.5-9.5
  - parameter: Przewodność
    aliases: [Conductivity]
    limit: "2500"
    unit: µS/cm
  - parameter: Azotany
    aliases: [Nitrate, NO3]
    limit: "50"
    unit: mg/l
    uncertainty: 12%
  - parameter: Azotyny
    aliases: [Nitrite, NO2]
    limit: "0.50"
    unit: mg/l
    uncertainty: 18%
    loq: "0.010"
    loq_uncertainty: "0.003"
  - parameter: Magnez
    aliases: [Magnesium, Mg]
    limit: 7-125
    unit: mg/l
  - parameter: Żelazo
    aliases: [Iron, Fe]
    limit: "200"
    unit: µg/l
    uncertainty: 15%
  - parameter: Mangan
    aliases: [Manganese, Mn]
    limit: "50"
    unit: µg/l
    uncertainty: 15%
  - parameter: Escherichia coli
    aliases: [E. coli]
    limit: "0"
    unit: jtk/100 ml
    prescribes:
      policy: prescribed@1
      set: {basis: SPEC-DW-1}
