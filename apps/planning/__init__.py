"""Planning a volume transfer."""
