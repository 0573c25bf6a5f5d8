"""Results, uncertainties, limits, units and dates: their types, and how they are read and written."""
