"""Has only C-level functions, for `levy_series`."""
