format: 1
id: waterworks
client: Przykładowe Wodociągi
reference: 412/2026
language: pl
specification: water@1
details:
  client_address: ul. Przykładowa 1, 00-000 Miasto
  description: woda do spożycia
rules:
  - policy: wsse-simple@2.2
