# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: default-uncertainty
edition: "1.1"
title:
  pl: Przekroczenie po odjęciu niepewności
  en: Exceedance after deducting the uncertainty
description:
  pl: >-
    Wynik odrzuca się tylko wtedy, gdy po odjęciu U przekracza wartość graniczną. Gdy niepewności nie podano, U
    wynosi 50 % wyniku, jak w praktyce UE dla zanieczyszczeń żywności.
  en: >-
    A result is rejected only when it is still above the limit after U is deducted. Where no uncertainty is given, U
    is 50 % of the result, as in EU practice for food contaminants.
changes:
  - pl: >-
      Gdy o ocenie rozstrzyga granica akceptacji, a nie wartość graniczna, stwierdzenie podaje przedział akceptacji.
    en: >-
      Where the acceptance limit decides and the limit alone would not, the statement gives the acceptance interval.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [upper]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
  default: 50%
let:
  w: U

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: not_rejected
    verdict: pass
    term: {pl: nie wykazano niezgodności, en: non-conformity not shown}
    until: {outside: w, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: rejection@1.1

interpretations:
  - pl: Gdy x − U jest równe wartości granicznej, wyniku się nie odrzuca.
    en: A result whose x − U equals the limit is not rejected.
  - pl: >-
      U odpowiada prawdopodobieństwu rozszerzenia ok. 95 %. Przyjmuje się, że zapewnia je współczynnik k od 1,6 do
      poniżej 3; przy każdym innym stosuje się U = 2u.
    en: U means about 95 % coverage. A k from 1.6 to below 3 is taken as that; for any other, U = 2u is used.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: nieco mniej niż dwukrotność wartości granicznej
      en: just under twice the limit
    given: {result: "0.019", limit: "0.01"}
    expect: {verdict: pass, notes: [uncertainty_defaulted]}
  - name:
      pl: dwukrotność wartości granicznej
      en: at twice the limit
    given: {result: "0.02", limit: "0.01"}
    expect: {verdict: pass}
  - name:
      pl: nieco ponad dwukrotność wartości granicznej
      en: just over twice the limit
    given: {result: "0.021", limit: "0.01"}
    expect: {verdict: fail}
  - name:
      pl: x − U równe wartości granicznej, dla U podanego w wierszu
      en: x − U on the limit with the row's own U
    given: {result: "0.012", uncertainty: "0.002", limit: "0.01"}
    expect: {verdict: pass}
  - name:
      pl: x − U tuż powyżej wartości granicznej, dla U podanego w wierszu
      en: x − U just above the limit with the row's own U
    given: {result: "0.0121", uncertainty: "0.002", limit: "0.01"}
    expect: {verdict: fail}
