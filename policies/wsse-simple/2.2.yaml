# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: wsse-simple
edition: "2.2"
title:
  pl: Prosta akceptacja
  en: Simple acceptance
description:
  pl: >-
    Wynik porównuje się wprost z wartością graniczną, o ile niepewność jest mniejsza niż jedna trzecia tej wartości.
  en: >-
    The result is compared directly with the limit, provided that the uncertainty is less than a third of the limit.
issuer: {pl: model zasady WSSE Bydgoszcz, en: a model of the rule of WSSE Bydgoszcz}
changes:
  - pl: >-
      Przy dwóch granicach warunek U < L/3 dotyczy większej z nich co do modułu, a drugiej (o ile nie jest zerem)
      tylko wtedy, gdy sięga jej przedział x ± U. Wynik 272 ± 22 przy wymaganiu 60–500 jest teraz oceniany.
    en: >-
      Of two limits, the one larger in magnitude sets the condition U < L/3, and the other (unless it is zero) only
      where x ± U reaches it. A result of 272 ± 22 against 60–500 is now judged.

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {only: 2}
parameters:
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
    against: each
    when: >-
      not two_sided or abs(limit) >= max(abs(lower), abs(upper)) or (limit != 0 and abs(result - limit) <= U)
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
  - pl: >-
      Wzór U < L/3 jest nierównością ostrą, choć opis dopuszczałby równość; obowiązuje wzór. L bierze się co do
      modułu. Dokument mówi o jednej granicy. Z dwóch warunek wyznacza większa, a druga (niezerowa) tylko wtedy, gdy
      sięga jej przedział x ± U.
    en: >-
      The formula U < L/3 is strict while the prose would admit equality; the formula stands. L is taken by
      magnitude. The document speaks of one limit. Of two, the larger sets the condition, and the other (unless it
      is zero) only where x ± U reaches it.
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
      pl: tuż przed wartością graniczną
      en: just inside the limit
    given: {result: "49.9", uncertainty: "5", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: wynik równy wartości granicznej
      en: on the limit
    given: {result: "50", uncertainty: "5", limit: "50"}
    expect: {verdict: pass, risk: 0.5}
  - name:
      pl: tuż za wartością graniczną
      en: just beyond the limit
    given: {result: "50.1", uncertainty: "5", limit: "50"}
    expect: {verdict: fail, risk: 0.484}
  - name:
      pl: na granicy z nierównością ostrą
      en: on a strict limit
    given: {result: "50", uncertainty: "5", limit: "<50"}
    expect: {verdict: fail, notes: [strict_limit_decided]}
  - name:
      pl: U nieco mniejsze niż jedna trzecia wartości granicznej
      en: U just below a third of the limit
    given: {result: "0.05", uncertainty: "0.099", limit: "0.30"}
    expect: {verdict: pass}
  - name:
      pl: U równe jednej trzeciej wartości granicznej
      en: U equal to a third of the limit
    given: {result: "0.05", uncertainty: "0.10", limit: "0.30"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name:
      pl: granica równa zeru nie wyznacza warunku wstępnego
      en: a limit of zero does not set the precondition
    given: {result: "10", uncertainty: "1", limit: "0..100"}
    expect: {verdict: pass}
  - name:
      pl: o wyniku spoza zakresu wydaje się opinię
      en: a result outside the range gets an opinion
    given: {result: "<0.10", uncertainty: "0.02", limit: "0.30"}
    expect: {verdict: pass, kind: opinion}
  - name:
      pl: poza obszarem regulowanym prawnie nie wydaje się opinii
      en: no opinion outside a regulated area
    set: {regulated: false}
    given: {result: "<0.10", uncertainty: "0.02", limit: "0.30"}
    expect: {verdict: no_statement, reason: censored_result}
  - name:
      pl: zakres pomiarowy nie obejmuje wartości granicznej
      en: the range does not reach the limit
    given: {result: "<0.5", uncertainty: "0.05", limit: "0.30"}
    expect: {verdict: no_statement, reason: limit_outside_range}
  - name:
      pl: powyżej granicy zakresu równej wartości granicznej
      en: above a bound that equals the limit
    given: {result: ">300", uncertainty: "30", limit: "300"}
    expect: {verdict: fail, kind: opinion}
  - name:
      pl: U podane dla innego k przelicza się na k = 2
      en: a U given with another k is rescaled to k = 2
    given: {result: "10", uncertainty: "16.5", limit: "50", k: "1.65"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name:
      pl: mniejsza granica leży poza zasięgiem niepewności
      en: the smaller limit is out of reach of the uncertainty
    given: {result: "272", uncertainty: "22", limit: "60..500"}
    expect: {verdict: pass}
  - name:
      pl: niepewność sięga mniejszej granicy
      en: the uncertainty reaches the smaller limit
    given: {result: "82", uncertainty: "22", limit: "60..500"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name:
      pl: niepewność zbyt duża dla większej granicy
      en: too uncertain for the larger limit
    given: {result: "300", uncertainty: "170", limit: "60..500"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
