# No valid result when U₊ is above 2.7 dB, on whichever side of the limit the result lies.
format: 1
id: wide-interval
edition: "1"
title: Noise, with a cap on the uncertainty
limits: [upper]
units: [dB*]
scale: energy
require:
  - that: U₊ <= 2.7 dB
    otherwise: uncertainty_too_large
zones:
  - {outcome: within, verdict: pass, until: limit}
  - {outcome: exceeded, verdict: fail}
wording: general@1.1
examples:
  - name: U₊ on the cap, and U₋ above it
    given: {result: "54", uncertainty: +2.7/-3.5, limit: "55", unit: dB(A)}
    expect: {verdict: pass}
  - name: the same above the limit, where U₋ faces it
    given: {result: "56", uncertainty: +2.7/-3.5, limit: "55", unit: dB(A)}
    expect: {verdict: fail}
  - name: U₊ too large above the limit
    given: {result: "60", uncertainty: +2.8/-2.0, limit: "55"}
    expect: {reason: uncertainty_too_large}
  - name: U₊ too large below the limit
    given: {result: "40", uncertainty: +2.8/-2.0, limit: "55", unit: dB}
    expect: {reason: uncertainty_too_large}
