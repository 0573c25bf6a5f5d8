# yaml-language-server: $schema=../schemas/layout.schema.json
format: 1
headers: [Parametr, Jednostka]
header_row: 1
columns: {parameter: Parametr, unit: Jednostka}
crosstab: {grouped: true}
