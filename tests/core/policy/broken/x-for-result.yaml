format: 1
id: ours
edition: "1"
title: Our rule
limits: [upper, lower, two-sided]
parameters:
  r: {type: number, default: 1, above: 0}
let:
  w: 0.1 * x
zones:
  - outcome: fine
    verdict: pass
    until: {inside: w, edge: included}
  - outcome: bad
    verdict: fail
wording: general@1
