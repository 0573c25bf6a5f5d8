"""Deciding results: choosing the limit and the rule for each, and making the decision."""
