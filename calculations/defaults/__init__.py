"""Edits a region's local defaults as tables by class, on a page or as a sheet."""
