# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: wsse-simple
edition: "2"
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
      Wyniki spoza zakresu akredytacji (<LOQ, >ULQ) dostają opinię i interpretację, wydawaną na podstawie granicy
      zakresu.
    en: >-
      Results outside the accredited range (<LOQ, >ULQ) get an opinion and interpretation, based on the end of the
      range.

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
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

wording: wsse@1

interpretations:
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
  - name: just inside the limit
    given: {result: "49.9", uncertainty: "5", limit: "50"}
    expect: {verdict: pass}
  - name: on the limit
    given: {result: "50", uncertainty: "5", limit: "50"}
    expect: {verdict: pass, risk: 0.5}
  - name: just beyond the limit
    given: {result: "50.1", uncertainty: "5", limit: "50"}
    expect: {verdict: fail, risk: 0.484}
  - name: on a strict limit
    given: {result: "50", uncertainty: "5", limit: "<50"}
    expect: {verdict: fail, notes: [strict_limit_decided]}
  - name: U just below a third of the limit
    given: {result: "0.05", uncertainty: "0.099", limit: "0.30"}
    expect: {verdict: pass}
  - name: U equal to a third of the limit
    given: {result: "0.05", uncertainty: "0.10", limit: "0.30"}
    expect: {verdict: no_statement, reason: uncertainty_too_large}
  - name: a limit of zero does not set the precondition
    given: {result: "10", uncertainty: "1", limit: "0..100"}
    expect: {verdict: pass}
  - name: a result outside the range gets an opinion
    given: {result: "<0.10", uncertainty: "0.02", limit: "0.30"}
    expect: {verdict: pass, kind: opinion}
  - name: no opinion outside a regulated area
    set: {regulated: false}
    given: {result: "<0.10", uncertainty: "0.02", limit: "0.30"}
    expect: {verdict: no_statement, reason: censored_result}
  - name: the range does not reach the limit
    given: {result: "<0.5", uncertainty: "0.05", limit: "0.30"}
    expect: {verdict: no_statement, reason: limit_outside_range}
  - name: above a bound that equals the limit
    given: {result: ">300", uncertainty: "30", limit: "300"}
    expect: {verdict: fail, kind: opinion}
