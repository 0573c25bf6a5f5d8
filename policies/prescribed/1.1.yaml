# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: prescribed
edition: "1.1"
title:
  pl: Zasada narzucona
  en: Prescribed rule
description:
  pl: Zasada określona przez klienta, przepis lub normę. Laboratorium stosuje ją i nie rozważa poziomu ryzyka.
  en: >-
    The rule that a client, a regulation or a standard supplies. The laboratory follows it and does not consider the
    level of risk.
references:
  - ILAC-G8:09/2019
changes:
  - pl: >-
      Gdy o ocenie rozstrzyga granica akceptacji, a nie wartość graniczna, stwierdzenie podaje przedział akceptacji.
    en: >-
      Where the acceptance limit decides and the limit alone would not, the statement gives the acceptance interval.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
parameters:
  r:
    type: number
    default: 0
    description:
      pl: >-
        Szerokość pasma ochronnego jako wielokrotność U; ujemna przesuwa granicę akceptacji poza wartość graniczną.
      en: The guard band's width as a multiple of U; a negative one moves the acceptance limit outside the limit.
  basis:
    type: text
    default: ""
    description:
      pl: Kto lub co określa zasadę, np. tytuł normy (w mianowniku).
      en: Who or what prescribes the rule, such as a standard's title.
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
notes:
  - note: basis_missing
    when: basis == ""
    text:
      pl: Nie podano, kto określił zasadę (parametr basis).
      en: It is not said who prescribed the rule (the parameter basis).

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: {inside: w, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: prescribed@1.1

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
      Parametr opinions dodano w tym modelu; dokument go nie zawiera. Opinię wydaje się tylko wtedy, gdy zakres
      pomiarowy obejmuje wartość graniczną.
    en: >-
      The parameter opinions is this model's addition. An opinion is given only where the measuring range covers the
      limit.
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
      pl: przy r = 0 niepewność nie jest wymagana
      en: with r = 0 no uncertainty is needed
    given: {result: "50", limit: "50"}
    expect: {verdict: pass, notes: [basis_missing]}
  - name:
      pl: tuż przed granicą akceptacji leżącą poza wartością graniczną
      en: just inside an acceptance limit outside the limit
    set: {r: -1}
    given: {result: "54.9", uncertainty: "5", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: na granicy akceptacji leżącej poza wartością graniczną
      en: on an acceptance limit outside the limit
    set: {r: -1}
    given: {result: "55", uncertainty: "5", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: tuż za tą granicą
      en: just past it
    set: {r: -1}
    given: {result: "55.1", uncertainty: "5", limit: "50"}
    expect: {verdict: fail}
  - name:
      pl: wynik na pewno niezgodny nie otrzymuje opinii pozytywnej
      en: no passing opinion on a result known to exceed
    set: {r: -1, opinions: true}
    given: {result: ">52", uncertainty: "5", limit: "50"}
    expect: {verdict: no_statement, reason: censored_result}
