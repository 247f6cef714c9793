"""The set-ups that VolCal comes with. A module here lists them in `STARTING_SETUPS`."""
