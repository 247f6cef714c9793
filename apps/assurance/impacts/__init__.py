"""Which reports rest on a standard, and what its error does to them."""
