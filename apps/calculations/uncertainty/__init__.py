"""Budgets, fits, outliers and conformity."""
