format: 1
id: ours
edition: "1"
title: Our rule
limits: [upper, lower, two-sided]
parameters:
  r: {type: number, default: 1, above: 0}
let:
  w: r * U
zones:
  - outcome: fine
    verdict: fail
    until: {inside: w, edge: included}
  - outcome: bad
    verdict: conditional_pass
wording: general@1
