"""The run folder: issuing papers into it, and marking what is handed in."""
