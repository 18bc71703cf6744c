"""Rosters, answer sheets and gradebooks."""
