"""Readings taken straight from a balance."""
