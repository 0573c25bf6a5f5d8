format: 1
id: ours
edition: "1"
title: >500 lx
limits: [upper, lower, two-sided]
parameters:
  r: {type: number, default: 1, above: 0}
let:
  w: r * U
zones:
  - outcome: fine
    verdict: pass
    until: {inside: w, edge: included}
  - outcome: bad
    verdict: fail
wording: general@1
