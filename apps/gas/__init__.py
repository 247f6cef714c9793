"""The gas-volume calculator."""
