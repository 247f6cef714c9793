"""What a data sheet holds, and the checks on what was entered."""
