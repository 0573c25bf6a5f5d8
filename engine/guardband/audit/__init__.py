"""Checking, describing, explaining and comparing rules, limits and contracts."""
