"""The kinds of standard. Each module lists its own in `KINDS`."""
