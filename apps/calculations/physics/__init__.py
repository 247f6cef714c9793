"""Air, water, weights and vessels: the equations that procedures share."""
