# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: zpd-2
edition: "1.2"
title:
  pl: Prosta akceptacja, granica dwustronna
  en: Simple acceptance, two-sided limit
description:
  pl: Wynik jest zgodny, gdy mieści się w przedziale tolerancji. Niepewność nie jest wymagana.
  en: A result conforms when it lies within the tolerance. No uncertainty is needed.
references:
  - ILAC-G8:09/2019
changes:
  - pl: >-
      Dodano parametr opinions. Po jego włączeniu o wyniku spoza zakresu pomiarowego wydaje się opinię. Domyślnie
      oceny się nie zmieniają.
    en: >-
      The parameter opinions is new. With it, a result outside the measuring range gets an opinion. By default no
      verdict changes.

limits: [two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
  k_in_use: [2, 1.65]
parameters:
  opinions:
    type: boolean
    default: false
    description:
      pl: Wydawać opinię o wyniku spoza zakresu pomiarowego.
      en: Give an opinion on a result outside the measuring range.
censored:
  opinion_when: opinions

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: conforms
    verdict: pass
    term: {pl: wynik zgodny, en: conforms}
    until: limit
    declared_risk: 50%
  - outcome: does_not_conform
    verdict: fail
    term: {pl: wynik niezgodny, en: does not conform}
    declared_risk: 50%

wording: zpd@1.1

interpretations:
  - pl: >-
      Wynik równy wartości granicznej spełnia wymaganie z nierównością nieostrą (≤, ≥), a nie spełnia wymagania z
      ostrą (<, >).
    en: A result equal to the limit meets an inclusive limit (≤, ≥) and does not meet a strict one (<, >).
  - pl: >-
      U odpowiada prawdopodobieństwu rozszerzenia ok. 95 %. Przyjmuje się, że zapewnia je współczynnik k od 1,6 do
      poniżej 3; przy każdym innym stosuje się U = 2u.
    en: U means about 95 % coverage. A k from 1.6 to below 3 is taken as that; for any other, U = 2u is used.
  - pl: >-
      Dokument nie mówi o wynikach spoza zakresu pomiarowego, więc nie stwierdza się ich zgodności. Parametr
      opinions dodano w tym modelu. Opinię wydaje się tylko wtedy, gdy zakres pomiarowy obejmuje wartość graniczną.
    en: >-
      The document says nothing of results outside the measuring range, so they get no statement. The parameter
      opinions is this model's addition. An opinion is given only where the measuring range covers the limit.
  - pl: >-
      Przy wąskiej tolerancji dwustronnej dochodzi drugi ogon rozkładu i ryzyko błędnej akceptacji przekracza
      deklarowane; stwierdzenie podaje wtedy także wartość obliczoną.
    en: >-
      A narrow two-sided tolerance adds the second tail, and the risk of false acceptance exceeds the declared one;
      the statement then adds the computed figure.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: tuż poniżej dolnej granicy
      en: just below the lower limit
    given: {result: "6.4", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: fail, risk: 0.1587}
  - name:
      pl: na dolnej granicy
      en: on the lower limit
    given: {result: "6.5", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż powyżej dolnej granicy
      en: just above the lower limit
    given: {result: "6.6", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż poniżej górnej granicy
      en: just below the upper limit
    given: {result: "9.4", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: na górnej granicy
      en: on the upper limit
    given: {result: "9.5", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż powyżej górnej granicy
      en: just above the upper limit
    given: {result: "9.6", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: fail}
  - name:
      pl: niepewność nie jest wymagana
      en: no uncertainty is needed
    given: {result: "7", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: zasada nie obejmuje granicy jednostronnej
      en: a single limit is not covered
    given: {result: "7", uncertainty: "0.2", limit: "9.5"}
    expect: {verdict: no_statement, reason: limit_not_covered}
  - name:
      pl: opinia, gdy włączono wydawanie opinii
      en: an opinion, where opinions are asked for
    set: {opinions: true}
    given: {result: ">20", uncertainty: "1", limit: "5..10"}
    expect: {verdict: fail, kind: opinion}
