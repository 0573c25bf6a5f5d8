"""From a row of a table to its decision: which limit, which policy, which sentence."""
