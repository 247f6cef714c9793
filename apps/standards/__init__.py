"""The laboratory's own equipment and its certificates."""
