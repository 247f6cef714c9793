"""Measurement assurance: control charts, and an item's results over the years."""
