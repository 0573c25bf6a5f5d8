"""(Policy, Measurement, Limit) → Judgement. Pure: no files, clock or wording."""
