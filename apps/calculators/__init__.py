"""Pages that calculate and store nothing."""
