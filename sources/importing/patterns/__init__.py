"""Reads tables as bureaus keep them: ticks for measures, a column for each class, sizes in mixed units."""
