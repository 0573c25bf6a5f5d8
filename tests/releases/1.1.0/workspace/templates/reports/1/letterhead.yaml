# yaml-language-server: $schema=../../../../schemas/letterhead.schema.json
format: 1
laboratory:
  pl: Laboratorium Przykładowe
  en: Example Laboratory
lines:
  - pl: Dane zmyślone; wartości graniczne są ilustracją, a nie obowiązującym prawem.
    en: Invented data; the limits are illustrations, not the law in force.
