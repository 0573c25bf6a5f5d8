# The decision limit is L + 1.645·u, rounded up to two significant digits.
format: 1
id: decision-limit
edition: "1"
title: Decision limit
limits: [upper]
uncertainty: {k_in_use: [2]}
let:
  DL:
    formula: significant_up(limit + 1.645 * u, 2)
    label: {pl: granica decyzyjna, en: decision limit}
zones:
  - outcome: not_shown
    verdict: pass
    until: {at: DL, edge: included}
  - outcome: exceeded
    verdict: fail
    declared_risk: 5%
wording: general@1.1
examples:
  - name: on the decision limit
    given: {result: "11", uncertainty: "1.0", limit: "10"}
    expect: {verdict: pass, acceptance_upper: 11}
  - name: past it
    given: {result: "11.01", uncertainty: "1.0", limit: "10"}
    expect: {verdict: fail}
