# yaml-language-server: $schema=../../schemas/specification.schema.json
format: 1
id: noise
edition: "1"
title: {pl: Przykładowe wartości dopuszczalne hałasu, en: Illustrative limits for noise}
description:
  pl: Przykład do skopiowania, a nie obowiązujące prawo.
  en: An illustration to copy, not the law in force.
limits:
  - {parameter: LD, limit: "-", unit: dB}
  - {parameter: LE, limit: "-", unit: dB}
  - {parameter: LN, limit: "59", unit: dB}
  # Twelve hours of day, four of evening with 5 dB added, and eight of night with 10 dB added.
  - parameter: Lden
    from: "10 * log10((12 * 10^([LD] / 10) + 4 * 10^(([LE] + 5) / 10) + 8 * 10^(([LN] + 10) / 10)) / 24)"
    limit: "68"
    unit: dB
  # Three measurements at a workplace, averaged as exposures.
  - {parameter: LEX, repeats: {count: 3, take: mean}, scale: energy, limit: "85", unit: dB}
  # How many times the permitted exposure that is. It is printed, and not judged again.
  - {parameter: Multiple of the limit, from: "10^(([LEX] - 85) / 10)", informative: true}
