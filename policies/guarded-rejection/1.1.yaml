# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: guarded-rejection
edition: "1.1"
title:
  pl: Odrzucenie z pasmem ochronnym
  en: Guarded rejection
description:
  pl: Wynik odrzuca się tylko wtedy, gdy prawdopodobieństwo niezgodności przekracza p.
  en: A result is rejected only when the probability of non-conformity is above p.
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
      pl: Prawdopodobieństwo niezgodności, powyżej którego wynik się odrzuca.
      en: The probability of non-conformity above which a result is rejected.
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
  - outcome: not_rejected
    verdict: pass
    term: {pl: nie wykazano niezgodności, en: non-conformity not shown}
    until: {conformity: 1 - p, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: rejection@1.1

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
      pl: niecałe 1,645 u za wartością graniczną
      en: just inside 1.645 u beyond the limit
    given: {result: "51.64", uncertainty: "1", limit: "50", k: "1"}
    expect: {verdict: pass, acceptance_upper: 51.6449}
  - name:
      pl: tuż za tą granicą
      en: just past it
    given: {result: "51.65", uncertainty: "1", limit: "50", k: "1"}
    expect: {verdict: fail}
  - name:
      pl: dokładnie na progu
      en: exactly on the threshold
    set: {p: 0.5}
    given: {result: "50", uncertainty: "1", limit: "50"}
    expect: {verdict: pass}
  - name:
      pl: ograniczenie prędkości z JCGM 106
      en: the speed limit of JCGM 106
    set: {p: 0.999}
    given: {result: "106", uncertainty: "2%", limit: "100", k: "1"}
    expect: {verdict: pass, acceptance_upper: 106.588}
  - name:
      pl: niepewność względna odniesiona do wartości granicznej
      en: the relative uncertainty taken at the limit
    set: {p: 0.999, relative_to: limit}
    given: {result: "106.2", uncertainty: "2%", limit: "100", k: "1"}
    expect: {verdict: fail, acceptance_upper: 106.180}
  - name:
      pl: osiem stopni swobody
      en: eight degrees of freedom
    given: {result: "203.7", uncertainty: "2.2", limit: "200", k: "1", dof: "8"}
    expect: {verdict: pass, acceptance_upper: 204.1}
  - name:
      pl: rozkład logarytmiczno-normalny
      en: a lognormal distribution
    set: {distribution: lognormal}
    given: {result: "3.3", uncertainty: "35%", limit: "2", k: "1"}
    expect: {verdict: pass, acceptance_upper: 3.6}
