"""From signals to strides: orientation, turns, walks and contacts."""
