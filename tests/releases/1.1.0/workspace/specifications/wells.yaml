format: 1
id: wells
edition: "3"
title: {pl: Wymagania dla studni, en: Requirements for wells}
less_than: inclusive
limits:
  - {parameter: Azotany, aliases: [NO3], limit: "<50", unit: mg/l, uncertainty: 12%}
  - {parameter: Kadm, aliases: [CD], limit: "5.0", unit: µg/l, loq: "0.5", loq_uncertainty: "0.1"}
  - {parameter: pH, limit: 6.5-9.5, prescribes: {policy: prescribed@1, set: {basis: EN 123}}}
