# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: wsse-lighting
edition: "2.1"
title:
  pl: Prosta akceptacja dla natężenia oświetlenia
  en: Simple acceptance for illuminance
description:
  pl: Natężenie oświetlenia porównuje się wprost z wymaganą wartością minimalną.
  en: Illuminance is compared directly with the required minimum.
issuer: {pl: model zasady WSSE Bydgoszcz, en: a model of the rule of WSSE Bydgoszcz}
changes:
  - pl: >-
      Niepewność podaną dla każdego k innego niż 2 przelicza się na k = 2. Dla k od 1,6 do poniżej 3 może to zmienić
      ocenę.
    en: >-
      An uncertainty given with any k but 2 is rescaled to k = 2. For a k from 1.6 to below 3 this can change the
      verdict.
  - pl: Wynik spoza zakresu jest w opinii nazywany rezultatem badania i zapisywany jako < 0,010 (0,010 ± 0,003).
    en: An opinion writes a result outside the range as < 0.010 (0.010 ± 0.003).
  - pl: Stwierdzenie zaznacza, że ryzyko do 50 % dotyczy wyniku równego wartości granicznej lub jej bliskiego.
    en: A statement says that the risk of up to 50 % is for a result on the limit or near it.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [lower]
uncertainty:
  coverage: {only: 2}
parameters:
  precondition:
    type: boolean
    default: true
    description:
      pl: Niepewność musi być mniejsza niż jedna trzecia wartości granicznej.
      en: The uncertainty must be less than a third of the limit.
  statement_required:
    type: boolean
    default: true
    description:
      pl: Laboratorium jest zobowiązane do stwierdzenia zgodności.
      en: The laboratory is obliged to state conformity.
  regulated:
    type: boolean
    default: true
    description:
      pl: Badanie dotyczy obszaru regulowanego prawnie.
      en: The test is for a regulated area.
require:
  - that: U < abs(limit) / 3
    when: precondition
    against: nearer_nonzero
    otherwise: uncertainty_too_large
censored:
  opinion_when: statement_required and regulated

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

wording: wsse@1.1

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
  - pl: Dokument definiuje U dla k = 2, więc niepewność podaną dla każdego innego k przelicza się na k = 2.
    en: The document defines U with k = 2, so a U given with any other k is rescaled to 2.
  - pl: >-
      Dwa dokumenty nie mają numeru ani daty; za późniejszy uznano ten z dodatkową częścią o wynikach spoza zakresu.
    en: >-
      The two documents carry neither number nor date; the one with the extra section on results outside the range
      is taken as the later.
  - pl: >-
      Gdy granica zakresu jest równa wartości granicznej, rozstrzyga strona, po której wynik na pewno leży: >300
      przekracza ≤ 300, a <0,2 spełnia < 0,2. Wynik na pewno niezgodny nie dostaje opinii pozytywnej, a na pewno
      zgodny nie dostaje negatywnej.
    en: >-
      When the bound equals the limit, the tie goes to the side on which the result is known to lie: >300 exceeds ≤
      300, and <0.2 meets < 0.2. A result known to lie beyond a limit never gets a passing opinion, nor one known to
      lie within the limits a failing one.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: tuż powyżej wartości minimalnej
      en: just above the minimum
    given: {result: "501", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass}
  - name:
      pl: wynik równy wartości minimalnej
      en: on the minimum
    given: {result: "500", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass}
  - name:
      pl: tuż poniżej wartości minimalnej
      en: just below the minimum
    given: {result: "499", uncertainty: "40", limit: ">=500"}
    expect: {verdict: fail}
  - name:
      pl: na wartości minimalnej z nierównością ostrą
      en: on a strict minimum
    given: {result: "500", uncertainty: "40", limit: ">500"}
    expect: {verdict: fail}
  - name:
      pl: sama liczba oznacza wartość minimalną
      en: a bare number is a minimum
    given: {result: "480", uncertainty: "40", limit: "500"}
    expect: {verdict: fail}
  - name:
      pl: U nieco mniejsze niż jedna trzecia wartości granicznej
      en: U just below a third of the limit
    given: {result: "320", uncertainty: "99", limit: ">=300"}
    expect: {verdict: pass}
  - name:
      pl: U równe jednej trzeciej wartości granicznej
      en: U equal to a third of the limit
    given: {result: "320", uncertainty: "100", limit: ">=300"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name:
      pl: bez warunku wstępnego
      en: without the precondition
    set: {precondition: false}
    given: {result: "520", uncertainty: "170", limit: ">=500"}
    expect: {verdict: pass}
  - name:
      pl: o wyniku spoza zakresu wydaje się opinię
      en: a result outside the range gets an opinion
    given: {result: ">2000", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass, kind: opinion}
  - name:
      pl: poza obszarem regulowanym prawnie nie wydaje się opinii
      en: no opinion outside a regulated area
    set: {regulated: false}
    given: {result: ">2000", uncertainty: "40", limit: ">=500"}
    expect: {verdict: no_statement, reason: censored_result}
  - name:
      pl: U podane dla innego k przelicza się na k = 2
      en: a U given with another k is rescaled to k = 2
    given: {result: "400", uncertainty: "99", limit: ">=300", k: "1.65"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
