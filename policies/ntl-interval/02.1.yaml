# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: ntl-interval
edition: "02.1"
title:
  pl: Prosta akceptacja dla hałasu, ryzyko względem przedziału 95 %
  en: Simple acceptance for noise, risk within the 95 % interval
description:
  pl: >-
    Poziom w dB porównuje się wprost z górną granicą i podaje wskaźnik ryzyka błędnego orzeczenia. Ujęcie
    „administracyjne”.
  en: >-
    A level in dB is compared directly with an upper limit, and the risk index of a wrong decision is given. The
    “administrative” variant.
issuer: {pl: model zasady NTL-M.Kirpluk, en: a model of the rule of NTL-M.Kirpluk}
valid_from: "2025-06-29"
changes:
  - pl: Przy wyniku równym normatywowi stwierdzenie dodaje, że oznacza to brak przekroczenia.
    en: For a result equal to the limit, the statement adds that the limit is not exceeded.
  - pl: Stwierdzenia ułożono pełnymi zdaniami i podano w nich, że U jest niepewnością rozszerzoną.
    en: Statements are in whole sentences, and say that U is the expanded uncertainty.

limits: [upper]
units: ["dB*"]
scale: energy
uncertainty:
  k: divisor
  conformity_on_limit: 50%
parameters:
  divisor:
    type: number
    default: 1.962
    above: 0
    description:
      pl: Dzielnik, którym z U(E) otrzymuje się niepewność standardową; zastępuje k z wiersza.
      en: What U(E) is divided by to give the standard uncertainty; it takes the place of the row's k.
let:
  exceedance_risk: (0.975 - conformity) / 0.95
assumptions:
  - pl: obliczenia na ekspozycji względnej
    en: calculated on relative exposure

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: definitely_not_exceeded
    verdict: pass
    term: {pl: definitywny brak przekroczenia, en: definitely not exceeded}
    risk: 0
    until: {conformity: 97.5%, edge: excluded}
  - outcome: not_exceeded
    verdict: pass
    term: {pl: brak przekroczenia, en: not exceeded}
    risk: exceedance_risk
    until: before_limit
  - outcome: equal_to_limit
    verdict: pass
    term: {pl: wynik równy normatywowi, en: equal to the limit}
    risk: 50%
    until: limit
  - outcome: exceeded
    verdict: fail
    term: {pl: przekroczenie, en: exceeded}
    risk: 1 - exceedance_risk
    until: {conformity: 2.5%, edge: included}
  - outcome: definitely_exceeded
    verdict: fail
    term: {pl: definitywne przekroczenie, en: definitely exceeded}
    risk: 0

wording: ntl-interval@1.1

interpretations:
  - pl: Stałą 1,962 zachowano tak, jak ją wydrukowano, choć kwantyl dla 95 % wynosi 1,960.
    en: The constant 1.962 is kept as printed, although the 95 % quantile is 1.960.
  - pl: >-
      Opis uznaje orzeczenie za definitywne, gdy normatyw leży poza przedziałem 95 %; według wzorów następuje to o
      0,1 % U wcześniej. Obowiązują wzory.
    en: >-
      The prose calls a decision definitive when the limit lies outside the 95 % interval; the formulas begin 0.1 %
      of U sooner, and they stand.
  - pl: >-
      Zapis „+1,2” oznacza przedział symetryczny w ekspozycji, a „±1,2” symetryczny w decybelach. Niepewność w
      procentach odnosi się do ekspozycji.
    en: >-
      “+1.2” means an interval symmetric in exposure, and “±1.2” one symmetric in decibels. A percentage is a share
      of the exposure.
  - pl: >-
      Wynik równy wartości granicznej spełnia wymaganie z nierównością nieostrą (≤, ≥), a nie spełnia wymagania z
      ostrą (<, >).
    en: A result equal to the limit meets an inclusive limit (≤, ≥) and does not meet a strict one (<, >).
  - pl: >-
      R_BO95 jest wskaźnikiem unormowanym do przedziału 95 %, a nie prawdopodobieństwem: wynosi 0 tam, gdzie
      prawdopodobieństwo sięga jeszcze 2,5 %.
    en: >-
      R_BO95 is an index normalised to the 95 % interval, not a probability: it is 0 where the probability is still
      up to 2.5 %.
  - pl: >-
      To model zasady, którego nie zatwierdziło żadne laboratorium. Laboratorium, które ma własne, zatwierdzone
      zdania, powinno wpisać je do swojej kopii szablonu.
    en: >-
      This is a model of the rule, endorsed by no laboratory. A laboratory with approved sentences of its own should
      put them in its copy of the template.

examples:
  - name:
      pl: cały przedział leży poniżej wartości granicznej
      en: the whole interval is below the limit
    given: {result: "53.7", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: pass, outcome: definitely_not_exceeded, risk: 0.0000}
  - name:
      pl: przedział ledwie sięga wartości granicznej
      en: the interval just reaches the limit
    given: {result: "53.9", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: pass, outcome: not_exceeded, risk: 0.0135}
  - name:
      pl: tuż poniżej wartości granicznej
      en: just below the limit
    given: {result: "54.5", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: pass, outcome: not_exceeded, risk: 0.2115}
  - name:
      pl: wynik równy wartości granicznej
      en: on the limit
    given: {result: "55.0", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: pass, outcome: equal_to_limit, risk: 0.5}
  - name:
      pl: tuż powyżej wartości granicznej
      en: just above the limit
    given: {result: "55.5", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: fail, outcome: exceeded, risk: 0.2309}
  - name:
      pl: przedział jeszcze sięga wartości granicznej
      en: the interval still reaches the limit
    given: {result: "56.5", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: fail, outcome: exceeded, risk: 0.0068}
  - name:
      pl: cały przedział leży powyżej wartości granicznej
      en: the whole interval is above the limit
    given: {result: "56.7", uncertainty: "+1.2/-1.6", limit: "55"}
    expect: {verdict: fail, outcome: definitely_exceeded, risk: 0.0000}
  - name:
      pl: na granicy z nierównością ostrą
      en: on a strict limit
    given: {result: "55.0", uncertainty: "1.2", limit: "<55"}
    expect: {verdict: fail, outcome: exceeded}
  - name:
      pl: wynik równy wartości granicznej, z zerową niepewnością
      en: on the limit with no uncertainty at all
    given: {result: "55.0", uncertainty: "0", limit: "55"}
    expect: {verdict: pass, outcome: equal_to_limit, probability_of_conformity: 0.5}
  - name:
      pl: zasada obejmuje tylko decybele
      en: only decibels are covered
    given: {result: "54", uncertainty: "1", limit: "55", unit: mg/l}
    expect: {verdict: no_statement, reason: unit_not_covered}
