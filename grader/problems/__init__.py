"""A problem, its variants and their solutions."""
