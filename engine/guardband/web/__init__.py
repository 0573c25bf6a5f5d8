"""The workbench in the browser. It holds no rule logic: every verdict, finding and picture comes from the engine."""
