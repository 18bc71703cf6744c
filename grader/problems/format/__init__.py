"""The problem file: from its TOML text to a Problem."""
