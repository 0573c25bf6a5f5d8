"""Results, uncertainties, limits, units and dates: what they are, and how they are read and written."""
