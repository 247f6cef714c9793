"""A report as a Digital Calibration Certificate: PTB's schema 3.3.0, with D-SI quantities."""
