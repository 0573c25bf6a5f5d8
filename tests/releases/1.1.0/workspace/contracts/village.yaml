format: 1
id: village
client: Gmina Przykładowa
reference: U/7/2026
valid_from: "2026-01-01"
language: pl
specification: wells@3
rules:
  - when: {columns: {Cel: monitoring}}
    policy: ours@1
    set: {r: 1.5}
  - policy: wsse-guard-band@2
amendments:
  - {from: "2026-07-01", reference: Aneks 1, rules: [{policy: guard-band-binary@1}]}
