# Bands at 0.1, 0.5 and 1 times the limit, with the multiple printed.
format: 1
id: exposure-bands
edition: "1"
title: {pl: Krotność NDS, en: Multiple of the exposure limit}
limits: [upper]
classes: {pl: poziom narażenia, en: exposure band}
let:
  multiple: {formula: result / limit, label: {pl: krotność NDS, en: multiple of the limit}}
zones:
  - {outcome: negligible, verdict: pass, term: {pl: pomijalny, en: negligible}, until: {at: 0.1 * limit, edge: included}}
  - {outcome: low, verdict: pass, term: {pl: mały, en: low}, until: {at: 0.5 * limit, edge: included}}
  - {outcome: medium, verdict: pass, term: {pl: średni, en: medium}, until: limit}
  - {outcome: high, verdict: fail, term: {pl: duży, en: high}}
wording: classes@1.1
examples:
  - {name: a tenth, given: {result: "0.3", limit: "3"}, expect: {outcome: negligible}}
  - {name: a half, given: {result: "1.5", limit: "3"}, expect: {outcome: low}}
  - {name: the limit, given: {result: "3", limit: "3"}, expect: {outcome: medium}}
  - {name: above it, given: {result: "3.001", limit: "3"}, expect: {outcome: high}}
