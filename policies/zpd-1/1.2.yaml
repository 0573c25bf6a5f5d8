# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: zpd-1
edition: "1.2"
title:
  pl: Prosta akceptacja, granica górna
  en: Simple acceptance, upper limit
description:
  pl: Wynik jest zgodny, gdy nie przekracza górnej granicy. Niepewność nie jest wymagana.
  en: A result conforms when it does not exceed the upper limit. No uncertainty is needed.
references:
  - ILAC-G8:09/2019
changes:
  - pl: >-
      Dodano parametr opinions. Po jego włączeniu o wyniku spoza zakresu pomiarowego wydaje się opinię. Domyślnie
      oceny się nie zmieniają.
    en: >-
      The parameter opinions is new. With it, a result outside the measuring range gets an opinion. By default no
      verdict changes.

limits: [upper]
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
      pl: niepewność nie jest wymagana
      en: no uncertainty is needed
    given: {result: "49", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: zasada nie obejmuje granicy dwustronnej
      en: a two-sided limit is not covered
    given: {result: "7", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: no_statement, reason: limit_not_covered}
  - name:
      pl: wynik poniżej zakresu pomiarowego pozostaje bez stwierdzenia
      en: a result below the measuring range gets no statement
    given: {result: "<0.01", uncertainty: "0.002", limit: "0.5"}
    expect: {verdict: no_statement, reason: censored_result}
  - name:
      pl: opinia, gdy włączono wydawanie opinii
      en: an opinion, where opinions are asked for
    set: {opinions: true}
    given: {result: ">20", uncertainty: "1", limit: "10"}
    expect: {verdict: fail, kind: opinion}
