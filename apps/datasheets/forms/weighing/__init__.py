"""The sheets on which vessels, weights and scales are calibrated by weighing."""
