"""Each module lists in `SAMPLES` pairs of an order and a function that takes the `SampleLab`."""
