"""Applying a policy to one measurement and limit. Nothing here touches files, the clock or wording."""
