"""The kinds of import. Each module lists its own in `KINDS`, with their place in the order."""
