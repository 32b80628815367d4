"""Braking and propulsion: measured on force plates, estimated from sensors, and their link to the six-minute walk."""
