# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: ours
edition: "1"
title:
  pl: Akceptacja z pasmem ochronnym, granica górna
  en: Acceptance with a guard band, upper limit
description:
  pl: Wynik jest zgodny, gdy nie przekracza górnej granicy pomniejszonej o pasmo ochronne.
  en: A result conforms when it does not exceed the upper limit less the guard band.
references:
  - ILAC-G8:09/2019

limits: [upper]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
  k_in_use: [2, 1.65]
parameters:
  r:
    type: number
    default: 1
    above: 0
    description:
      pl: Szerokość pasma ochronnego jako wielokrotność U; wybiera ją klient.
      en: The guard band's width as a multiple of U; the client chooses it.
let:
  w: r * U

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: conforms
    verdict: pass
    term: {pl: wynik zgodny, en: conforms}
    until: {inside: w, edge: included}
    declared_risk:
      - {when: r == 1, at_most: 2.5%}
      - {when: r == 1.5, below: 0.16%}
      - {when: r == 3, below: 1 ppm}
  - outcome: does_not_conform
    verdict: fail
    term: {pl: wynik niezgodny, en: does not conform}
    declared_risk:
      - {when: r == 1, at_most: 2.5%}
      - {when: r == 1.5, below: 0.16%}
      - {when: r == 3, below: 1 ppm}

wording: ours@1

examples:
  - name: just inside the acceptance limit
    given: {result: "0.19", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass, risk: 0.0139}
  - name: on the acceptance limit
    given: {result: "0.2", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass, acceptance_upper: 0.2, risk: 0.02275}
  - name: just past the acceptance limit the declared risk does not hold
    given: {result: "0.21", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: fail, risk: 0.964, notes: [declared_risk_exceeded]}
  - name: a guard band needs the uncertainty
    given: {result: "10", limit: "50"}
    expect: {verdict: no_statement, reason: uncertainty_missing}
  - name: on a wider acceptance limit
    set: {r: 1.5}
    given: {result: "42.5", uncertainty: "5", limit: "50"}
    expect: {verdict: pass}
  - name: just past a wider acceptance limit
    set: {r: 1.5}
    given: {result: "42.6", uncertainty: "5", limit: "50"}
    expect: {verdict: fail}
  - name: a standard uncertainty is doubled
    given: {result: "45", uncertainty: "5", limit: "50", k: "1"}
    expect: {verdict: fail, notes: [uncertainty_rescaled]}
  - name: a result below the measuring range gets no statement
    given: {result: "<0.01", uncertainty: "0.002", limit: "0.5"}
    expect: {verdict: no_statement, reason: censored_result}
