# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: conformance-probability
edition: "1.1"
title:
  pl: Wymagane prawdopodobieństwo zgodności
  en: Required probability of conformity
description:
  pl: Wynik spełnia wymaganie, gdy prawdopodobieństwo zgodności wynosi co najmniej p.
  en: A result meets the requirement when the probability of conformity is at least p.
references:
  - JCGM 106:2012
changes:
  - pl: >-
      Gdy o ocenie rozstrzyga granica akceptacji, a nie wartość graniczna, stwierdzenie podaje przedział akceptacji.
    en: >-
      Where the acceptance limit decides and the limit alone would not, the statement gives the acceptance interval.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [upper, lower, two-sided]
uncertainty:
  coverage: as_given
  distribution: distribution
  student: true
  relative_to: relative_to
parameters:
  p:
    type: number
    default: 0.95
    above: 0
    below: 1
    description:
      pl: Najmniejsze dopuszczalne prawdopodobieństwo zgodności.
      en: The least acceptable probability of conformity.
  distribution:
    type: text
    default: normal
    choices: [normal, lognormal, rectangular]
    description:
      pl: Rozkład wartości prawdziwej wokół wyniku.
      en: The distribution of the true value around the result.
  relative_to:
    type: text
    default: result
    choices: [result, limit]
    description:
      pl: Do czego odnosi się niepewność względna (do wyniku czy do wartości granicznej).
      en: What a relative uncertainty is a share of (the result or the limit).

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: {conformity: p, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: conformance@1.1

interpretations:
  - pl: >-
      Liczą się oba ogony rozkładu. Niepewność standardowa to U/k, dla każdego k. Gdy wiersz podaje liczbę stopni
      swobody, stosuje się rozkład t-Studenta (nie dotyczy rozkładu prostokątnego).
    en: >-
      Both tails count. The standard uncertainty is U/k, whatever k is. Where the row has degrees of freedom,
      Student's t is used (except with the rectangular distribution).
  - pl: >-
      W rozkładzie logarytmiczno-normalnym wynik jest medianą, a względna niepewność standardowa odchyleniem
      logarytmu. Rozkład prostokątny ma półszerokość u·√3.
    en: >-
      In the lognormal distribution the result is the median, and the relative standard uncertainty is the deviation
      of the logarithm. The rectangular one has the half-width u·√3.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: nieco ponad 1,645 u przed wartością graniczną
      en: just inside 1.645 u from the limit
    given: {result: "48.35", uncertainty: "1", limit: "50", k: "1"}
    expect: {verdict: pass, acceptance_upper: 48.3551}
  - name:
      pl: tuż za tą granicą
      en: just past it
    given: {result: "48.36", uncertainty: "1", limit: "50", k: "1"}
    expect: {verdict: fail}
  - name:
      pl: dokładnie na progu
      en: exactly on the threshold
    set: {p: 0.5}
    given: {result: "50", uncertainty: "1", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: dioda Zenera z JCGM 106
      en: the Zener diode of JCGM 106
    given: {result: "-5.47", uncertainty: "0.05", limit: "<=-5.40", k: "1"}
    expect: {verdict: fail, probability_of_conformity: 0.92}
  - name:
      pl: liczą się oba ogony rozkładu
      en: both tails count
    given: {result: "0.5", uncertainty: "0.25", limit: "0..1", k: "1"}
    expect: {verdict: pass, acceptance_lower: 0.45}
  - name:
      pl: przy rozkładzie prostokątnym akceptacja zaczyna się od 0,9 jego półszerokości
      en: a rectangular distribution is accepted from 0.9 of its half-width
    set: {distribution: rectangular}
    given: {result: "48.44", uncertainty: "1", limit: "50", k: "1"}
    expect: {verdict: pass, acceptance_upper: 48.4412}
