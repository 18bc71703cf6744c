"""Simulated students, whose true marks are known. Their arithmetic shares nothing with the marker's."""
