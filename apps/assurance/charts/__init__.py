"""Control charts, and the sheets that they guard."""
