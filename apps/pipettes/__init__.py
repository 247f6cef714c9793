"""The limits of piston pipettes, and what their sheets and reports take from the records."""
