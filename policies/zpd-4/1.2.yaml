# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: zpd-4
edition: "1.2"
title:
  pl: Akceptacja z pasmem ochronnym, granica dwustronna
  en: Acceptance with a guard band, two-sided limit
description:
  pl: Wynik jest zgodny, gdy mieści się w przedziale tolerancji zawężonym z obu stron o pasmo ochronne.
  en: A result conforms when it lies within the tolerance narrowed at both ends by the guard band.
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
  r:
    type: number
    default: 1
    above: 0
    description:
      pl: Szerokość pasma ochronnego jako wielokrotność U; wybiera ją klient.
      en: The guard band's width as a multiple of U; the client chooses it.
  opinions:
    type: boolean
    default: false
    description:
      pl: Wydawać opinię o wyniku spoza zakresu pomiarowego.
      en: Give an opinion on a result outside the measuring range.
let:
  w: r * U
censored:
  opinion_when: opinions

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

wording: zpd@1.1

interpretations:
  - pl: >-
      Dokument deklaruje to samo ryzyko dla obu rozstrzygnięć, choć wynik tuż za granicą akceptacji jest odrzucany,
      mimo że spełnia wymaganie z prawdopodobieństwem do 97,7 % (dla r = 1). Deklarację zachowano; stwierdzenie
      podaje wtedy także wartość obliczoną.
    en: >-
      The document declares the same risk for both outcomes, yet a result just past the acceptance limit is rejected
      though it conforms with a probability of up to 97.7 % (for r = 1). The promise is kept; the statement then
      adds the computed figure.
  - pl: >-
      Dla k = 1,65 i rozkładu normalnego ryzyko błędnej akceptacji na granicy akceptacji wynosi 4,9 %, a nie 2,5 %.
    en: With k = 1.65 and a normal distribution, false acceptance at the acceptance limit is 4.9 %, not 2.5 %.
  - pl: Dla r innego niż 1, 1,5 i 3 nie deklaruje się ryzyka.
    en: No risk is declared for an r other than 1, 1.5 and 3.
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
  - pl: Gdy pasma ochronne nakładają się, każdy wynik jest niezgodny.
    en: Where the guard bands overlap, every result fails.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: tuż poniżej dolnej granicy akceptacji
      en: just below the lower acceptance limit
    given: {result: "6.69", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: fail}
  - name:
      pl: na dolnej granicy akceptacji
      en: on the lower acceptance limit
    given: {result: "6.7", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż powyżej dolnej granicy akceptacji
      en: just above the lower acceptance limit
    given: {result: "6.71", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż poniżej górnej granicy akceptacji
      en: just below the upper acceptance limit
    given: {result: "9.29", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: na górnej granicy akceptacji
      en: on the upper acceptance limit
    given: {result: "9.3", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: pass}
  - name:
      pl: tuż powyżej górnej granicy akceptacji
      en: just above the upper acceptance limit
    given: {result: "9.31", uncertainty: "0.2", limit: "6.5..9.5"}
    expect: {verdict: fail}
  - name:
      pl: pasma ochronne stykają się
      en: the guard bands meet
    given: {result: "8", uncertainty: "1.5", limit: "6.5..9.5"}
    expect: {verdict: pass, risk: 0.0455, notes: [declared_risk_exceeded]}
  - name:
      pl: pasma ochronne nakładają się
      en: the guard bands overlap
    given: {result: "8", uncertainty: "1.6", limit: "6.5..9.5"}
    expect: {verdict: fail, notes: [acceptance_zone_empty]}
  - name:
      pl: opinia, gdy włączono wydawanie opinii
      en: an opinion, where opinions are asked for
    set: {opinions: true}
    given: {result: ">20", uncertainty: "1", limit: "5..10"}
    expect: {verdict: fail, kind: opinion}
