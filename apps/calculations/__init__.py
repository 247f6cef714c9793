"""Quantities, physics, uncertainty and the procedures. Nothing here uses Django or does I/O."""
