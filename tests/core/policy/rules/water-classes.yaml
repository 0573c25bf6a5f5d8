# Classes I to V. The limit ends class III; a specification sets the other ends for each parameter.
format: 1
id: water-classes
edition: "1"
title: {pl: Klasy jakości wody, en: Water quality classes}
limits: [upper]
classes: {pl: klasa jakości, en: quality class}
parameters:
  I: {type: number}
  II: {type: number}
  IV: {type: number}
zones:
  - {outcome: I, verdict: pass, until: {at: I, edge: included}}
  - {outcome: II, verdict: pass, until: {at: II, edge: included}}
  - {outcome: III, verdict: pass, until: limit}
  - {outcome: IV, verdict: fail, until: {at: IV, edge: included}}
  - {outcome: V, verdict: fail}
wording: classes@1.1
examples:
  - {name: class I, set: {I: 10, II: 25, IV: 200}, given: {result: "10", limit: "100"}, expect: {outcome: I}}
  - {name: class II, set: {I: 10, II: 25, IV: 200}, given: {result: "25", limit: "100"}, expect: {outcome: II}}
  - {name: class III, set: {I: 10, II: 25, IV: 200}, given: {result: "26", limit: "100"}, expect: {outcome: III}}
  - {name: class IV, set: {I: 10, II: 25, IV: 200}, given: {result: "200", limit: "100"}, expect: {outcome: IV}}
  - {name: class V, set: {I: 10, II: 25, IV: 200}, given: {result: "201", limit: "100"}, expect: {outcome: V}}
