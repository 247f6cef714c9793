"""Approval, and the issued Report of Calibration."""
