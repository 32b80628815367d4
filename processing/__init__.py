"""Gait analysis from wearable sensors. Only the names in `__all__` are public."""
