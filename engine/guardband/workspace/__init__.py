"""A laboratory's folder of policies, templates, specifications and contracts, with the shipped files behind it."""
