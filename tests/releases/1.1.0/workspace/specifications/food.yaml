# yaml-language-server: $schema=../../schemas/specification.schema.json
# An illustration, not the law in force.
format: 1
id: food
edition: "1"
title:
  pl: Przykładowe wymagania dla żywności
  en: Illustrative requirements for food
# With a prescribed rule, no policy needs to be chosen.
prescribes: {policy: prescribed@1.1, set: {r: -1, basis: SPEC-FOOD-1}}
limits:
  # A limit in words, for each of five units.
  - {parameter: Salmonella, plan: {n: 5, c: 0, m: absent in 25 g}}
  - {parameter: Listeria monocytogenes, limit: absent in 25 g}

  # A plan with three classes.
  - {parameter: E. coli, plan: {n: 5, c: 2, m: "50", M: "500"}, unit: cfu/g}

  # Two determinations that must agree, judged by their mean.
  - parameter: Aflatoxin B1
    aliases: [Aflatoksyna B1]
    repeats: {count: 2, take: mean, differ_at_most: 25%}
    limit: "2.0"
    unit: µg/kg

  - {parameter: Lead, aliases: [Ołów], when: {Matrix: [meat, poultry]}, limit: "0.10", unit: mg/kg}
  - {parameter: Lead, aliases: [Ołów], when: {Matrix: cereals}, limit: "0.20", unit: mg/kg}
