format: 1
laboratory: {pl: Laboratorium Badań Wody, en: Water Testing Laboratory}
lines:
  - {pl: "Adres i numer akredytacji. Dane zmyślone; wartości graniczne są ilustracją.", en: "Address and accreditation number. Invented data; the limits are illustrations."}
signatories:
  - {name: Kierownik laboratorium, statements: true, opinions: true}
details:
  sampled_by: {pl: pracownik laboratorium, en: the laboratory's staff}
  sampling_method: PN-ISO 5667-5
notices:
  - pl: Bez pisemnej zgody laboratorium sprawozdanie można powielać tylko w całości.
    en: This report may be reproduced only in full, unless the laboratory agrees otherwise in writing.
