"""Hip, knee and ankle angles from sensors on the legs (Blanco Coloma 2023)."""
