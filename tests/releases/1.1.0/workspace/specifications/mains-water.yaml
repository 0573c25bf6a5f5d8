# yaml-language-server: $schema=../../schemas/specification.schema.json
# An illustration, not the law in force.
format: 1
id: mains-water
edition: "1"
title:
  pl: Przykładowe wymagania dla wody wodociągowej
  en: Illustrative requirements for mains water
limits:
  - {parameter: Azotany, aliases: [Nitrate], limit: "50", unit: mg/l}

  # A limit chosen by a column of the results. The first entry that fits stands.
  - {parameter: Azotyny, aliases: [Nitrite], when: {Miejsce: stacja uzdatniania}, limit: "0.10", unit: mg/l}
  - {parameter: Azotyny, aliases: [Nitrite], limit: "0.50", unit: mg/l}

  # A result calculated from two others, each in the unit of its own entry.
  - parameter: Azotany i azotyny
    aliases: [Nitrate and nitrite]
    from: "[Azotany] / 50 + [Azotyny] / 3"
    limit: "1"
    below_loq: loq

  # A sum of all its members.
  - parameter: Suma THM
    aliases: [Total THM]
    sum_of: [Chloroform, Bromoform, Bromodichlorometan, Dibromochlorometan]
    below_loq: zero
    limit: "100"
    unit: µg/l

  # A sum of whichever members were tested, with the method's own uncertainty.
  - parameter: Suma pestycydów
    aliases: [Total pesticides]
    sum_of: [Atrazyna, Symazyna, Diuron]
    below_loq: zero
    missing: skip
    uncertainty: 30%
    limit: "0.50"
    unit: µg/l
  - {parameter: Atrazyna, aliases: [Atrazine], limit: "0.10", unit: µg/l}
  - {parameter: Symazyna, aliases: [Simazine], limit: "0.10", unit: µg/l}
  - {parameter: Diuron, limit: "0.10", unit: µg/l}

  - parameter: Zapach
    aliases: [Odour]
    limit: {pass: [akceptowalny, acceptable], fail: [nieakceptowalny, unacceptable]}

examples:
  - name: {pl: "osobno zgodne, razem nie", en: "each within its limit, but not both together"}
    policy: simple-acceptance@1.1
    results:
      - {parameter: Azotany, result: "48", unit: mg/l, Miejsce: sieć}
      - {parameter: Azotyny, result: "0.30", unit: mg/l, Miejsce: sieć}
    expect: {Azotany: pass, Azotyny: pass, Azotany i azotyny: fail}
    conclusion: fail
