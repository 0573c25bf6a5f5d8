# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: wsse-lighting
edition: "1"
title:
  pl: Prosta akceptacja dla natężenia oświetlenia
  en: Simple acceptance for illuminance
description:
  pl: Natężenie oświetlenia porównuje się wprost z wymaganą wartością minimalną.
  en: Illuminance is compared directly with the required minimum.
issuer: {pl: model zasady WSSE Bydgoszcz, en: a model of the rule of WSSE Bydgoszcz}

limits: [lower]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
parameters:
  precondition:
    type: boolean
    default: true
    description:
      pl: Niepewność musi być mniejsza niż jedna trzecia wartości granicznej.
      en: The uncertainty must be less than a third of the limit.
require:
  - that: U < abs(limit) / 3
    when: precondition
    against: nearer_nonzero
    otherwise: uncertainty_too_large

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: conforms
    verdict: pass
    term: {pl: zgodność, en: conforms}
    until: limit
    declared_risk: 50%
  - outcome: exceeds
    verdict: fail
    term: {pl: przekroczenie, en: breaches the limit}
    declared_risk: 50%

wording: wsse@1

interpretations:
  - pl: Notatka o oświetleniu nie powtarza warunku U < L/3; zachowano go, a wyłącza go parametr precondition.
    en: The lighting note does not repeat the precondition U < L/3; it is kept, under the parameter precondition.
  - pl: Słowa „nie większy niż” przy wyniku równym granicy uznano za pomyłkę; powinno być „nie mniejszy niż”.
    en: The document's “not greater than” at the tie is taken as a slip for “not less than”.
  - pl: >-
      Wzór U < L/3 jest nierównością ostrą, choć opis dopuszczałby równość; obowiązuje wzór. L bierze się co do
      modułu, a z dwóch granic tę niezerową, która leży bliżej wyniku (w połowie drogi mniejszą).
    en: >-
      The formula U < L/3 is strict while the prose would admit equality; the formula stands. L is taken by
      magnitude, and of two limits it is the non-zero one nearer to the result (midway, the smaller).
  - pl: >-
      Wynik równy wartości granicznej spełnia wymaganie z nierównością nieostrą (≤, ≥), a nie spełnia wymagania z
      ostrą (<, >).
    en: A result equal to the limit meets an inclusive limit (≤, ≥) and does not meet a strict one (<, >).
  - pl: >-
      U oznacza poziom ufności ok. 95 %. Współczynnik k od 1,6 do poniżej 3 uznaje się za taki poziom; przy każdym
      innym przyjmuje się U = 2u.
    en: U means about 95 % coverage. A k from 1.6 to below 3 is taken as that; for any other, U = 2u is used.
  - pl: >-
      Dwa dokumenty nie mają numeru ani daty; za późniejszy uznano ten z dodatkową częścią o wynikach spoza zakresu.
    en: >-
      The two documents carry neither number nor date; the one with the extra section on results outside the range
      is taken as the later.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name: just above the minimum
    given: {result: "501", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass}
  - name: on the minimum
    given: {result: "500", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass}
  - name: just below the minimum
    given: {result: "499", uncertainty: "40", limit: ">=500"}
    expect: {verdict: fail}
  - name: on a strict minimum
    given: {result: "500", uncertainty: "40", limit: ">500"}
    expect: {verdict: fail}
  - name: a bare number is a minimum
    given: {result: "480", uncertainty: "40", limit: "500"}
    expect: {verdict: fail}
  - name: U just below a third of the limit
    given: {result: "320", uncertainty: "99", limit: ">=300"}
    expect: {verdict: pass}
  - name: U equal to a third of the limit
    given: {result: "320", uncertainty: "100", limit: ">=300"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name: without the precondition
    set: {precondition: false}
    given: {result: "520", uncertainty: "170", limit: ">=500"}
    expect: {verdict: pass}
  - name: a result outside the range gets no statement
    given: {result: ">2000", uncertainty: "40", limit: ">=500"}
    expect: {verdict: no_statement, reason: censored_result}
