# yaml-language-server: $schema=../../schemas/contract.schema.json
# An invented client, who accepts a shared risk until an amendment brings in conditional outcomes.
format: 1
id: waterworks
client: Wodociągi Przykładowe
reference: U/12/2026
valid_from: "2026-01-01"
language: pl
specification: drinking-water@1
rules:
  - policy: wsse-simple@2.1
amendments:
  - from: "2026-07-01"
    reference: Aneks nr 1
    rules:
      - policy: wsse-guard-band@2.1
