"""From YAML with positions, through the schema and the formulas, to a frozen Policy."""
