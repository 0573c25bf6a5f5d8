# yaml-language-server: $schema=../../../schemas/layout.schema.json
format: 1
headers:
  - Nr próbki
  - Miejsce pobrania
  - Data pobrania
  - Data przyjęcia
  - Data badania
  - Badana cecha
  - Metoda
  - Status metody
  - Wynik
  - Niepewność rozszerzona
  - Jednostka
  - Uwagi
decimal_mark: comma
thousands: false
header_row: 2
columns:
  date: Data pobrania
  sample: Nr próbki
  parameter: Badana cecha
  unit: Jednostka
  result: Wynik
  uncertainty: Niepewność rozszerzona
  remark: Uwagi
carried:
  - Miejsce pobrania
  - Data przyjęcia
  - Data badania
  - Metoda
  - Status metody
describes:
  place: Miejsce pobrania
  sampled_on: Data pobrania
  received_on: Data przyjęcia
  tested_on: Data badania
  method: Metoda
  accredited: Status metody
  remarks: Uwagi
