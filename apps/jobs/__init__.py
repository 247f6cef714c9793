"""A whole job at once: receiving, the bench table, approval, delivery, and mending mistakes."""
