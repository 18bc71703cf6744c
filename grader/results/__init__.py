"""A class's marks: the automatic ones, a person's decisions over them, and the totals."""
