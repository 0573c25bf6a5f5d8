# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: worded
edition: "1"
title:
  pl: Prosta akceptacja
  en: Simple acceptance
description:
  pl: Wynik porównuje się wprost z wartością graniczną. Niepewność nie jest wymagana.
  en: The result is compared directly with the limit. No uncertainty is needed.
references:
  - ILAC-G8:09/2019
limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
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
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: limit
    declared_risk: 50%
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}
    declared_risk: 50%

wording: worded@1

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
      pl: wynik poniżej zakresu pomiarowego pozostaje bez stwierdzenia
      en: a result below the measuring range gets no statement
    given: {result: "<0.01", uncertainty: "0.002", limit: "0.5"}
    expect: {verdict: no_statement, reason: censored_result}
  - name:
      pl: opinia, gdy włączono wydawanie opinii
      en: an opinion, where opinions are asked for
    set: {opinions: true}
    given: {result: "<0.1", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass, kind: opinion}
