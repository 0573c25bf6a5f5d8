# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: rss
edition: "1.1"
title:
  pl: Pasmo ochronne z różnicy kwadratów (RSS)
  en: Guard band by difference of squares (RSS)
description:
  pl: Półszerokość przedziału akceptacji wynosi √(T² − U²), gdzie T to półszerokość tolerancji.
  en: The acceptance interval has the half-width √(T² − U²), where T is the tolerance's half-width.
changes:
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
let:
  w: half_width - sqrt(half_width^2 - U^2)

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    when: U < half_width
    until: {inside: w, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: calculated-band@1.1

interpretations:
  - pl: >-
      Wynik na granicy akceptacji spełnia wymaganie. Gdy U ≥ T, nie spełnia go żaden wynik, nawet ze środka
      tolerancji.
    en: A result on the acceptance limit passes. When U ≥ T nothing does, not even the middle of the tolerance.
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
      pl: tuż przed granicą akceptacji
      en: just inside the acceptance limit
    given: {result: "0.39", uncertainty: "0.3", limit: "-0.5..0.5"}
    expect: {verdict: pass}
  - name:
      pl: na granicy akceptacji
      en: on the acceptance limit
    given: {result: "0.4", uncertainty: "0.3", limit: "-0.5..0.5"}
    expect: {verdict: pass, acceptance_upper: 0.4}
  - name:
      pl: tuż za tą granicą
      en: just past it
    given: {result: "0.41", uncertainty: "0.3", limit: "-0.5..0.5"}
    expect: {verdict: fail}
  - name:
      pl: na dolnej granicy akceptacji
      en: on the lower acceptance limit
    given: {result: "-0.4", uncertainty: "0.3", limit: "-0.5..0.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż za dolną granicą akceptacji
      en: just past the lower one
    given: {result: "-0.41", uncertainty: "0.3", limit: "-0.5..0.5"}
    expect: {verdict: fail}
  - name:
      pl: U nieco mniejsze niż połowa szerokości tolerancji
      en: U just below the half-width
    given: {result: "0", uncertainty: "0.49", limit: "-0.5..0.5"}
    expect: {verdict: pass}
  - name:
      pl: gdy U jest równe połowie szerokości tolerancji, żaden wynik nie spełnia wymagania
      en: nothing passes when U equals the half-width
    given: {result: "0", uncertainty: "0.5", limit: "-0.5..0.5"}
    expect: {verdict: fail, notes: [acceptance_zone_empty]}
