# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: z540-method-6
edition: "1.2"
title:
  pl: Pasmo ochronne zależne od TUR (Z540.3, metoda 6)
  en: Guard band by TUR (Z540.3, method 6)
description:
  pl: >-
    Pasmo ochronne maleje wraz ze stosunkiem półszerokości tolerancji do niepewności (TUR) i znika, gdy TUR osiąga
    ok. 4,6.
  en: >-
    The guard band shrinks as the ratio of the tolerance's half-width to the uncertainty (TUR) grows, and vanishes
    at a TUR of about 4.6.
references:
  - ANSI/NCSL Z540.3
changes:
  - pl: >-
      Stwierdzenie zaznacza, że ryzyko do 2 % dotyczy populacji o rozkładzie normalnym, skupionej wokół środka
      tolerancji. Oceny się nie zmieniają.
    en: >-
      The statement says that the risk of at most 2 % is for a normal population centred in the tolerance. No
      verdict changes.

limits: [two-sided]
uncertainty:
  coverage: {from: 1.96, below: 3, otherwise: 2}
let:
  TUR: half_width / U
  M: max(0, 1.04 - exp(0.38 * ln(TUR) - 0.54))
  w: M * U if U > 0 else 0
global_risk: {at_most: 2%}

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: {inside: w, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

assumptions:
  - pl: populacja o rozkładzie normalnym, skupiona wokół środka tolerancji
    en: a normal population centred in the tolerance
wording: calculated-band@1.1

interpretations:
  - pl: >-
      Ryzyko do 2 % dotyczy populacji o rozkładzie normalnym, skupionej wokół środka tolerancji. Dla populacji
      przesuniętej obliczono 3,9 %.
    en: >-
      The 2 % holds for a normal population centred in the tolerance. Off centre it was computed at 3.9 %.
  - pl: >-
      Metoda ogranicza ryzyko globalne, dla całej populacji wzorcowań, a nie ryzyko pojedynczego wyniku; dlatego
      deklaruje się tylko ryzyko globalne.
    en: >-
      The method bounds the global risk, over a whole population of calibrations, not the risk of one result; so
      only the global risk is declared.
  - pl: >-
      Wynik równy wartości granicznej spełnia wymaganie z nierównością nieostrą (≤, ≥), a nie spełnia wymagania z
      ostrą (<, >).
    en: A result equal to the limit meets an inclusive limit (≤, ≥) and does not meet a strict one (<, >).
  - pl: >-
      U odpowiada prawdopodobieństwu rozszerzenia ok. 95 %. Przyjmuje się, że zapewnia je współczynnik k od 1,96 do
      poniżej 3; przy każdym innym stosuje się U = 2u.
    en: U means about 95 % coverage. A k from 1.96 to below 3 is taken as that; for any other, U = 2u is used.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: tuż przed granicą akceptacji przy TUR = 2
      en: just inside the acceptance limit at a TUR of 2
    given: {result: "8.59", uncertainty: "5", limit: "-10..10"}
    expect: {verdict: pass, acceptance_upper: 8.592}
  - name:
      pl: tuż za tą granicą
      en: just past it
    given: {result: "8.60", uncertainty: "5", limit: "-10..10"}
    expect: {verdict: fail}
  - name:
      pl: tuż powyżej dolnej granicy akceptacji
      en: just inside the lower acceptance limit
    given: {result: "-8.59", uncertainty: "5", limit: "-10..10"}
    expect: {verdict: pass}
  - name:
      pl: tuż za dolną granicą akceptacji
      en: just past the lower one
    given: {result: "-8.60", uncertainty: "5", limit: "-10..10"}
    expect: {verdict: fail}
  - name:
      pl: przy TUR = 5 nie ma pasma ochronnego
      en: no guard band at a TUR of 5
    given: {result: "10", uncertainty: "2", limit: "-10..10"}
    expect: {verdict: pass}
  - name:
      pl: tuż za wartością graniczną przy TUR = 5
      en: just beyond the limit at a TUR of 5
    given: {result: "10.01", uncertainty: "2", limit: "-10..10"}
    expect: {verdict: fail}
  - name:
      pl: przy zerowej niepewności nie ma pasma ochronnego
      en: no guard band without any uncertainty
    given: {result: "10", uncertainty: "0", limit: "-10..10"}
    expect: {verdict: pass}
