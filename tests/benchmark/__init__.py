"""What scripts/benchmark runs. These are measurements, and pytest collects none of them."""
