"""What the tests of liquid and of gas meters share: limits, and the agreement of their runs."""
