# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: wsse-guard-band
edition: "1"
title:
  pl: Pasmo ochronne, cztery rozstrzygnięcia
  en: Guard band with four outcomes
description:
  pl: Wynik w paśmie ochronnym po jednej lub drugiej stronie wartości granicznej dostaje rozstrzygnięcie warunkowe.
  en: A result within the guard band on either side of the limit gets a conditional outcome.
issuer: {pl: model zasady WSSE Bydgoszcz, en: a model of the rule of WSSE Bydgoszcz}

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
let:
  w: U

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: conforms
    verdict: pass
    term: {pl: zgodność, en: conforms}
    until: {inside: w, edge: excluded}
    declared_risk: 2.5%
  - outcome: conditionally_conforms
    verdict: conditional_pass
    term: {pl: zgodność warunkowa, en: conditionally conforms}
    until: limit
    declared_risk: 50%
  - outcome: conditionally_exceeds
    verdict: conditional_fail
    term: {pl: przekroczenie warunkowe, en: conditionally breaches the limit}
    until: {outside: w, edge: included}
    declared_risk: 50%
  - outcome: exceeds
    verdict: fail
    term: {pl: przekroczenie, en: breaches the limit}
    declared_risk: 2.5%

wording: wsse@1

interpretations:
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
  - name: just inside L − w
    given: {result: "0.19", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass}
  - name: on L − w
    given: {result: "0.2", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name: just past L − w
    given: {result: "0.21", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name: just inside the limit
    given: {result: "0.29", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name: on the limit
    given: {result: "0.3", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name: just beyond the limit
    given: {result: "0.31", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name: just inside L + w
    given: {result: "0.39", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name: on L + w
    given: {result: "0.4", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name: just beyond L + w
    given: {result: "0.41", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: fail}
  - name: on a strict limit
    given: {result: "0.3", uncertainty: "0.1", limit: "<0.3"}
    expect: {verdict: conditional_fail}
  - name: a lower limit mirrors an upper one
    given: {result: "540", uncertainty: "40", limit: ">=500"}
    expect: {verdict: conditional_pass}
  - name: a result outside the range gets no statement
    given: {result: "<0.25", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: no_statement, reason: censored_result}
