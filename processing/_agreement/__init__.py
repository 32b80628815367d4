"""Whether curves repeat, and whether the sensors agree with an optical recording of the same walk."""
