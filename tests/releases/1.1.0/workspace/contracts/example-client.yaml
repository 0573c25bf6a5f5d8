# yaml-language-server: $schema=../schemas/contract.schema.json
# An illustration to copy or delete.
# Przykład do skopiowania lub usunięcia.
format: 1
id: example-client
client: Klient przykładowy (example client)
reference: 1/2026
valid_from: "2026-01-01"
specification: example-water@1
rules:  # the first rule that matches a result chooses its policy
  - when: {limit: upper}
    policy: zpd-3@1.1
  - when: {limit: two-sided}
    policy: zpd-4@1.1
