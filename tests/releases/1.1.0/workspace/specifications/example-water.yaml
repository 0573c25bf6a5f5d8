# yaml-language-server: $schema=../schemas/specification.schema.json
# An illustration to copy or delete, not the law in force.
# Przykład do skopiowania lub usunięcia; to nie są obowiązujące przepisy.
format: 1
id: example-water
edition: "1"
title:
  pl: Przykładowe wymagania dla wody
  en: Illustrative requirements for water
limits:
  - parameter: pH
    limit: 6.5-9.5
  - parameter: Azotany
    aliases: [Nitrate]
    limit: "50"
    unit: mg/l
  - parameter: Żelazo
    aliases: [Iron]
    limit: "200"
    unit: µg/l
