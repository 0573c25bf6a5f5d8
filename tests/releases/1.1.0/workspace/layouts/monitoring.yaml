format: 1
columns: {sample: STATION, parameter: PARAM, result: VAL, qualifier: FLAG, uncertainty: UNC, uncertainty_kind: HOW, date: DAY}
qualifiers: {Q: below}
uncertainty_kinds:
  "%": {relative: true, k: 1}
  U2: {k: 2}
words: [brak próbki]
