"""The command `validate`: checking an installation against reference cases (ISO/IEC 17025, 7.11.2)."""
