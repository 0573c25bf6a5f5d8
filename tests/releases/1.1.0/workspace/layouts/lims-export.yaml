# yaml-language-server: $schema=../../schemas/layout.schema.json
format: 1
title: A wide export, with one parameter a column
header_row: 3
columns:
  sample: [Zlecenie, Ujęcie]
  date: Pobrano
wide:
  from: NO3
  rows: {unit: 2}
words: [brak próbki]
