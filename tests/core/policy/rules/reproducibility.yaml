# ISO 4259: a product fails only above L + 0.59·R, with the method's reproducibility R from the specification.
format: 1
id: reproducibility
edition: "1"
title: Rejection by reproducibility
limits: [upper, lower, two-sided]
parameters:
  R: {type: number, above: 0, label: {pl: odtwarzalność, en: reproducibility}}
zones:
  - outcome: accepted
    verdict: pass
    until: {outside: 0.59 * R, edge: included}
  - outcome: rejected
    verdict: fail
wording: general@1.1
examples:
  - name: on the edge, in another unit
    set: {R: 1.5 kg/m³}
    given: {result: "0.991885", unit: kg/l, limit: 991.0 kg/m³}
    expect: {verdict: pass, acceptance_upper: 0.991885}
  - name: far above, in another unit
    set: {R: 1.5 kg/m³}
    given: {result: "1.2", unit: kg/l, limit: 991.0 kg/m³}
    expect: {verdict: fail}
