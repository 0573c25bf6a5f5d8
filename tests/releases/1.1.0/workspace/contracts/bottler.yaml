# yaml-language-server: $schema=../../schemas/contract.schema.json
# An invented client, who wants a guard band, and a wider one for nitrate.
format: 1
id: bottler
client: Example Bottling Plant
reference: U/31/2026
valid_from: "2026-01-01"
language: en
specification: drinking-water@1
rules:
  - when: {parameter: Nitrate}
    policy: zpd-3@1.1
    set: {r: 1.5}
  - when: {limit: upper}
    policy: zpd-3@1.1
  - when: {limit: two-sided}
    policy: zpd-4@1.1
