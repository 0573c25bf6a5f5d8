# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: rounded-limit
edition: "1.1"
title:
  pl: Prosta akceptacja po zaokrągleniu
  en: Simple acceptance after rounding
description:
  pl: Wynik zaokrągla się do ostatniej zapisanej cyfry wartości granicznej, a potem porównuje z nią wprost.
  en: The result is rounded to the last written digit of the limit, and then compared with it directly.
references:
  - USP General Notices
changes:
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
rounding:
  mode: half_up
  places: limit_places
let:
  rounded_result: result

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: limit
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: rounded@1.1

interpretations:
  - pl: >-
      Zaokrągla się jeden raz, a połówki od zera. Każda z dwóch granic wyznacza własne miejsce zaokrąglenia; zera na
      końcu liczby całkowitej są cyframi.
    en: >-
      Rounding is done once, and halves go away from zero. Each of two limits sets its own place; the final zeros of
      a whole number count as digits.
  - pl: Granica akceptacji dotyczy wyniku zaokrąglonego, a ryzyko oblicza się dla niezaokrąglonego.
    en: The acceptance limit applies to the rounded result; the risk is computed for the unrounded one.
  - pl: >-
      Wynik równy wartości granicznej spełnia wymaganie z nierównością nieostrą (≤, ≥), a nie spełnia wymagania z
      ostrą (<, >).
    en: A result equal to the limit meets an inclusive limit (≤, ≥) and does not meet a strict one (<, >).
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: zaokrągla się w dół, do wartości granicznej
      en: rounds down to the limit
    given: {result: "101.54", limit: "<=101.5"}
    expect: {verdict: pass}
  - name:
      pl: wynik równy wartości granicznej
      en: on the limit
    given: {result: "101.5", limit: "<=101.5"}
    expect: {verdict: pass}
  - name:
      pl: połówka zaokrągla się w górę, ponad granicę
      en: a half rounds up, past the limit
    given: {result: "101.55", limit: "<=101.5"}
    expect: {verdict: fail}
  - name:
      pl: połówka zaokrągla się w górę, do dolnej granicy
      en: a half rounds up to a lower limit
    given: {result: "97.95", limit: ">=98.0"}
    expect: {verdict: pass}
  - name:
      pl: zaokrągla się w dół, poniżej dolnej granicy
      en: rounds down, below a lower limit
    given: {result: "97.94", limit: ">=98.0"}
    expect: {verdict: fail}
  - name:
      pl: zapisane zero jest cyfrą znaczącą
      en: a written zero is a digit
    given: {result: "0.54", limit: "0.50"}
    expect: {verdict: fail}
  - name:
      pl: ta sama granica zapisana o jedną cyfrę krócej
      en: the same limit with one digit fewer
    given: {result: "0.54", limit: "0.5"}
    expect: {verdict: pass}
