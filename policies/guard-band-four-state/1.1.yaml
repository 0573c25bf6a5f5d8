# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: guard-band-four-state
edition: "1.1"
title:
  pl: Akceptacja niebinarna z pasmem ochronnym
  en: Guard band with four outcomes
description:
  pl: Wynik w paśmie ochronnym po jednej lub drugiej stronie wartości granicznej dostaje rozstrzygnięcie warunkowe.
  en: A result within the guard band on either side of the limit gets a conditional outcome.
references:
  - ILAC-G8:09/2019
changes:
  - pl: Stwierdzenie zaznacza, że ryzyko do 50 % dotyczy wyniku równego wartości granicznej lub jej bliskiego.
    en: A statement says that the risk of up to 50 % is for a result on the limit or near it.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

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
let:
  w: U
censored:
  opinion_when: opinions

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: {inside: w, edge: included}
    declared_risk: 2.5%
  - outcome: conditionally_meets
    verdict: conditional_pass
    term: {pl: warunkowo spełnia, en: conditionally meets}
    until: limit
    declared_risk: 50%
  - outcome: conditionally_does_not_meet
    verdict: conditional_fail
    term: {pl: warunkowo nie spełnia, en: conditionally fails to meet}
    until: {outside: w, edge: included}
    declared_risk: 50%
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}
    declared_risk: 2.5%

wording: general@1.1

interpretations:
  - pl: >-
      Dokument nie rozstrzyga równości. Jego definicje zaliczają granicę akceptacji do wartości dopuszczalnych, więc
      wynik równy L − w spełnia wymaganie.
    en: >-
      The document leaves ties open. Its definitions count the acceptance limit among the permitted values, so a
      result equal to L − w passes.
  - pl: >-
      Przy rozstrzygnięciu „warunkowo nie spełnia” dokument mówi o ryzyku błędnej akceptacji; chodzi o błędne
      odrzucenie.
    en: For a conditional fail the document names the risk of false acceptance; false rejection is meant.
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
      pl: tuż przed L − w
      en: just inside L − w
    given: {result: "0.19", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass}
  - name:
      pl: dokładnie L − w
      en: on L − w
    given: {result: "0.2", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: pass}
  - name:
      pl: tuż za L − w
      en: just past L − w
    given: {result: "0.21", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name:
      pl: tuż przed wartością graniczną
      en: just inside the limit
    given: {result: "0.29", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name:
      pl: wynik równy wartości granicznej
      en: on the limit
    given: {result: "0.3", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_pass}
  - name:
      pl: tuż za wartością graniczną
      en: just beyond the limit
    given: {result: "0.31", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name:
      pl: tuż przed L + w
      en: just inside L + w
    given: {result: "0.39", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name:
      pl: dokładnie L + w
      en: on L + w
    given: {result: "0.4", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: conditional_fail}
  - name:
      pl: tuż za L + w
      en: just beyond L + w
    given: {result: "0.41", uncertainty: "0.1", limit: "0.3"}
    expect: {verdict: fail}
  - name:
      pl: na granicy z nierównością ostrą
      en: on a strict limit
    given: {result: "0.3", uncertainty: "0.1", limit: "<0.3"}
    expect: {verdict: conditional_fail}
  - name:
      pl: granica dolna działa odwrotnie niż górna
      en: a lower limit mirrors an upper one
    given: {result: "540", uncertainty: "40", limit: ">=500"}
    expect: {verdict: pass}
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
