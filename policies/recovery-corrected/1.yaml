# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: recovery-corrected
edition: "1"
title:
  pl: Przekroczenie po korekcie o odzysk i odjęciu niepewności
  en: Exceedance after correcting for recovery and deducting the uncertainty
description:
  pl: >-
    Wynik dzieli się przez odzysk, chyba że odzysk mieści się w przedziale 90–110 %. Wynik odrzuca się tylko wtedy,
    gdy po tej korekcie i po odjęciu U przekracza wartość graniczną.
  en: >-
    The result is divided by the recovery, unless that lies in 90–110 %. It is rejected only when, so corrected, it
    is still above the limit after U is deducted.
references:
  - pl: Rozporządzenie wykonawcze Komisji (UE) 2023/2782
    en: Commission Implementing Regulation (EU) 2023/2782

limits: [upper]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
parameters:
  recovery:
    type: number
    unit: "%"
    at_least: 10%
    at_most: 200%
    column: [Recovery, Odzysk]
    label: {pl: odzysk, en: recovery}
    description:
      pl: Odzysk uzyskany dla tego wyniku.
      en: The recovery that was found for this result.
correction:
  factor: 1 if 90% <= recovery <= 110% else 1 / recovery
  label: {pl: po korekcie o odzysk, en: corrected for recovery}
let:
  corrected: result
  less_U:
    formula: result - U
    label: {pl: oceniana wartość po odjęciu U, en: the judged value less U}

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: not_rejected
    verdict: pass
    term: {pl: nie wykazano niezgodności, en: non-conformity not shown}
    until: {outside: U, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: recovery@1.1

interpretations:
  - pl: Odzysk równy dokładnie 90 % albo 110 % nie wymaga korekty.
    en: A recovery of exactly 90 % or 110 % calls for no correction.
  - pl: >-
      Wynik i U podaje się przed korektą. U dzieli się przez odzysk tak samo jak wynik, więc powinna już obejmować
      niepewność odzysku.
    en: >-
      The result and U are given before correction. U is divided by the recovery as the result is, so it should
      already include the recovery's own uncertainty.
  - pl: Gdy skorygowany wynik pomniejszony o U jest równy wartości granicznej, wyniku się nie odrzuca.
    en: A corrected result that, less U, equals the limit is not rejected.
  - pl: >-
      Odzysk podaje się w procentach. Wartość spoza przedziału 10–200 %, np. ułamek 0,85, uznaje się za pomyłkę.
    en: The recovery is a percentage. One outside 10–200 %, such as the fraction 0.85, is taken for a mistake.

examples:
  - name: {pl: przekroczenie widoczne dopiero po korekcie, en: an exceedance that only the correction shows}
    set: {recovery: 70%}
    given: {result: "1.9", uncertainty: 20%, limit: "2.0"}
    expect: {verdict: fail}
  - name: {pl: odzysk 95 % bez korekty, en: no correction at 95 %}
    set: {recovery: 95%}
    given: {result: "2.4", uncertainty: 20%, limit: "2.0"}
    expect: {verdict: pass}
  - name: {pl: odzysk 90 % bez korekty, en: no correction at 90 %}
    set: {recovery: 90%}
    given: {result: "2.5", uncertainty: 20%, limit: "2.0"}
    expect: {verdict: pass}
  - name: {pl: po odjęciu U na granicy, en: on the limit once U is deducted}
    set: {recovery: 75%}
    given: {result: "2.0", uncertainty: "0.5", limit: "2.0"}
    expect: {verdict: pass}
  - name: {pl: tuż powyżej, en: just above it}
    set: {recovery: 75%}
    given: {result: "2.001", uncertainty: "0.5", limit: "2.0"}
    expect: {verdict: fail}
  - name: {pl: wysoki odzysk obniża wynik, en: a high recovery lowers the result}
    set: {recovery: 120%}
    given: {result: "2.9", uncertainty: 20%, limit: "2.0"}
    expect: {verdict: pass}
  - name: {pl: brak odzysku, en: no recovery}
    given: {result: "1.9", uncertainty: 20%, limit: "2.0"}
    expect: {verdict: no_statement, reason: parameter_missing}
