# yaml-language-server: $schema=../../schemas/contract.schema.json
# An invented client, who sends a multimeter for calibration.
format: 1
id: instrument-owner
client: Example Electronics Works
reference: K/8/2026
valid_from: "2026-01-01"
language: en
specification: multimeter@1
rules:
  - policy: z540-method-6@1.1
