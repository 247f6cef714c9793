"""People and their roles, customers, and the laboratory's settings."""
