"""Statistics of change: arrays in, small records out. What too few values cannot give is None."""
