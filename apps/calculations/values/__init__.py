"""Numbers and units, as people type them and as VolCal prints them."""
