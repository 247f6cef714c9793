"""What the calibrations of liquid vessels share, whichever way they find the volume."""
