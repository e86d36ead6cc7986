"""The way to a complete inventory: the year's checklist, and what is missing with its remedies."""
