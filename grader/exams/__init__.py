"""An exam: its file, the papers issued, and the run folder that keeps them."""
