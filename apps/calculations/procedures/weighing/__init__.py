"""Weighing: provers, test measures, weights and scales (NBSIR 73-287, NIST SP 250-72)."""
