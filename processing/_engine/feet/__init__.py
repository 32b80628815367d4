"""Contacts and footprints from a sensor on the foot, however it is turned and whichever part of the foot lands first.

The foot rests on the floor once a stride. Between rests its acceleration is integrated to a path, and contacts are
read from that path. Windows are shares of the walker's stride time, thresholds shares of the walker's own motion.
"""

from processing._engine.feet.track import FootTrack, track_feet

__all__ = ["FootTrack", "track_feet"]
