# yaml-language-server: $schema=../../schemas/policy.schema.json
format: 1
id: global-risk
edition: "1"
title:
  pl: Pasmo ochronne dobrane do ryzyka globalnego
  en: Guard band for a global risk
description:
  pl: >-
    Najwęższe pasmo ochronne, przy którym udział obiektów leżących poza tolerancją, a mimo to zaakceptowanych, nie
    przekracza w całej populacji wartości target. Populację opisuje parametr in_tolerance albo parametry
    process_mean, process_sd i process.
  en: >-
    The narrowest guard band at which the items that are out of tolerance, yet accepted, make up no more than target
    of the whole population. The population is given by in_tolerance, or by process_mean, process_sd and process.
references:
  - JCGM 106:2012, 9.5
  - ANSI/NCSL Z540.3

limits: [upper, lower, two-sided]
uncertainty:
  coverage: {from: 1.6, below: 3, otherwise: 2}
  relative_to: limit
parameters:
  target:
    type: number
    default: 2%
    at_least: 0.001 ppm
    below: 50%
    label: {pl: dopuszczalne ryzyko globalne, en: target for the global risk}
    description:
      pl: Największe dopuszczalne globalne ryzyko błędnej akceptacji.
      en: The largest global risk of false acceptance that is allowed.
  in_tolerance:
    type: number
    above: 0
    below: 1
    label: {pl: udział obiektów w tolerancji, en: share of items in tolerance}
    description:
      pl: Jaka część obiektów mieści się w tolerancji, np. 95%. Tylko dla wymagań dwustronnych.
      en: The share of the items that are in tolerance, such as 95%. For two-sided limits only.
  process:
    type: text
    default: normal
    choices: [normal, gamma]
    label: {pl: rozkład procesu, en: distribution of the process}
    description:
      pl: Rozkład wartości prawdziwych w populacji.
      en: The distribution of the true values in the population.
  process_mean:
    type: number
    label: {pl: średnia procesu, en: mean of the process}
    description:
      pl: Średnia wartości prawdziwych; z jednostką albo w jednostce wyniku.
      en: The mean of the true values, with its unit or in the result's.
  process_sd:
    type: number
    above: 0
    label: {pl: odchylenie standardowe procesu, en: standard deviation of the process}
    description:
      pl: Odchylenie standardowe wartości prawdziwych; z jednostką albo w jednostce wyniku.
      en: The standard deviation of the true values, with its unit or in the result's.
let:
  by_process: given(process_mean) or given(process_sd)
  items: population(process, process_mean, process_sd) if by_process else centred_population(in_tolerance)
  w: global_guard_band(target, items)
  false_accept:
    formula: global_false_accept(w, items)
    label: {pl: globalne ryzyko błędnej akceptacji, en: global risk of false acceptance}
    percent: true
  false_reject:
    formula: global_false_reject(w, items)
    label: {pl: globalne ryzyko błędnego odrzucenia, en: global risk of false rejection}
    percent: true
global_risk: {at_most: target, population: items}

require:
  - that: not (by_process or process != "normal")
    when: given(in_tolerance)
    otherwise: population_unclear
    text:
      pl: populację opisano dwojako; podaj albo in_tolerance, albo parametry procesu
      en: the population is described in two ways; give either in_tolerance or the parameters of the process
  - that: by_process or two_sided
    otherwise: population_unclear
    text:
      pl: in_tolerance opisuje populację tylko przy dwóch granicach; przy jednej podaj process_mean i process_sd
      en: in_tolerance describes a population only between two limits; with one, give process_mean and process_sd
  - that: process_mean > 0
    when: by_process and process == "gamma"
    otherwise: population_implausible
    text:
      pl: rozkład gamma wymaga średniej większej od zera
      en: a gamma distribution needs a mean above zero
  - that: conforming_share(items) >= 1%
    otherwise: population_implausible
    text:
      pl: w tolerancji mieści się mniej niż 1 % opisanej populacji; sprawdź jej parametry i ich jednostkę
      en: less than 1 % of the population described is in tolerance; check its parameters and their unit
  - that: false_reject <= 99% * conforming_share(items)
    otherwise: target_unreachable
    text:
      pl: przy tej niepewności założone ryzyko można osiągnąć tylko przez odrzucenie niemal wszystkich obiektów
      en: with this uncertainty the target can be met only by rejecting nearly every item

# From the safest zone to the worst. Each says only where it ends.
zones:
  - outcome: meets
    verdict: pass
    term: {pl: spełnia, en: meets}
    until: {inside: w, edge: included}
  - outcome: does_not_meet
    verdict: fail
    term: {pl: nie spełnia, en: does not meet}

wording: global-risk@1.1

interpretations:
  - pl: >-
      Oba ryzyka są bezwarunkowe: odnoszą się do wszystkich obiektów populacji, a nie tylko do zaakceptowanych albo
      odrzuconych. Ryzyko pojedynczego wyniku bliskiego granicy bywa znacznie większe.
    en: >-
      Both risks are unconditional: they are shares of all the items of the population, not of those accepted or
      rejected. The risk of one result near a limit may be far higher.
  - pl: Pasmo ochronne jest takie samo przy obu granicach i nigdy nie jest ujemne.
    en: The guard band is the same at both limits, and never negative.
  - pl: >-
      Populacja opisana przez in_tolerance ma rozkład normalny, skupiony wokół środka tolerancji. Parametry opisują
      wartości prawdziwe, bez rozrzutu samego pomiaru.
    en: >-
      A population given by in_tolerance is normal, and centred between the limits. The parameters describe true
      values, without the scatter of the measurement itself.
  - pl: >-
      Niepewność jest jednakowa dla całej populacji. Niepewność względną odnosi się do wartości granicznej, a z kilku
      możliwych wartości przyjmuje się największą.
    en: >-
      The uncertainty is the same for the whole population. A relative one is taken at the limit, and of several
      possible figures the largest is used.

examples:
  - name: {pl: tuż przed granicą akceptacji, en: just inside the acceptance limit}
    set: {in_tolerance: 80%}
    given: {result: "0.894", uncertainty: "0.5", limit: "-1..1"}
    expect: {verdict: pass, acceptance_upper: 0.8944}
  - name: {pl: tuż za dolną granicą akceptacji, en: just past the lower acceptance limit}
    set: {in_tolerance: 80%}
    given: {result: "-0.895", uncertainty: "0.5", limit: "-1..1"}
    expect: {verdict: fail}
  - name: {pl: pasmo ochronne niepotrzebne, en: no guard band is needed}
    set: {in_tolerance: 95%}
    given: {result: "1", uncertainty: "0.25", limit: "-1..1"}
    expect: {verdict: pass, acceptance_upper: 1}
  - name: {pl: "łożyska kulkowe z JCGM 106, 9.5.4", en: "the ball bearings of JCGM 106, 9.5.4"}
    set: {target: 0.1%, process: gamma, process_mean: 1, process_sd: 0.5}
    given: {result: "1.7", uncertainty: "0.5", limit: "2"}
    expect: {verdict: fail, acceptance_upper: 1.672, values: {false_accept: 0.10%, false_reject: 7.5%}}
  - name: {pl: brak populacji, en: no population}
    given: {result: "0", uncertainty: "0.5", limit: "-1..1"}
    expect: {verdict: no_statement, reason: parameter_missing}
  - name: {pl: populacja poza tolerancją, en: a population outside the tolerance}
    set: {process_mean: 1500, process_sd: 0.12}
    given: {result: "0", uncertainty: "0.5", limit: "-1..1"}
    expect: {verdict: no_statement, reason: population_implausible}
  - name: {pl: cel nieosiągalny, en: a target out of reach}
    set: {target: 1 ppm, in_tolerance: 60%}
    given: {result: "0", uncertainty: "2", limit: "-1..1"}
    expect: {verdict: no_statement, reason: target_unreachable}
