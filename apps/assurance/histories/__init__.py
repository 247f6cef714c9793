"""How items and standards have changed over the years."""
