"""Calibration by transfer of water between vessels, and of a neck scale."""
