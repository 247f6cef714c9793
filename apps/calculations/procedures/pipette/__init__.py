"""Piston pipettes, burettes and dispensers, by weighing what they deliver."""
