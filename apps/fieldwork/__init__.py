"""Inspections, tolerances and the tools of meter testing."""
