"""The items that are calibrated, and the jobs that bring them in."""
