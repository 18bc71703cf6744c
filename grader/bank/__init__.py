"""Finding problems and tables on disk."""
