"""Planning a volume transfer, and its retest after an adjustment."""
