"""When the walker stood, walked, turned and stepped."""

from collections.abc import Mapping

import numpy as np

from processing._engine.gait import Gait, Motion
from processing._engine.standing import find_standing
from processing._engine.strides import walks_and_strides
from processing._engine.trunk_contacts import trunk_contacts
from processing._engine.trunk_signals import trunk_signals
from processing._engine.turns import find_turns
from processing._findings import Finding
from processing._recording import Recording
from processing._settings import Settings
from processing._text import Text
from processing._trial import Trial


def detect(recording: Recording, motions: Mapping[str, Motion], trial: Trial, settings: Settings) -> Gait:
    none = Gait(findings=(Finding("no_walking", "error", Text("No walking was found. Repeat the test.")),))
    site = next((site for site in ("lumbar", "sternum") if site in motions), None)
    if site is None:
        return none
    trunk = trunk_signals(site, recording.by_site[site], motions[site], recording.rate_hz)
    initial, final = trunk_contacts(trunk)
    turns = find_turns(np.degrees(trunk.heading_rad), trunk.rate_hz, trunk.step_s)
    walks, strides = walks_and_strides(initial, turns, trunk.step_s)
    if not strides:
        return none
    return Gait(
        initial_contacts=tuple(initial),
        final_contacts=tuple(final),
        turns=tuple(turns),
        walks=tuple(walks),
        strides=tuple(strides),
        standing=find_standing([motions[site]], trunk.rate_hz),
        forward={site: trunk.forward},
        sources={"events": site},
        signals={"trunk_acc_vt": trunk.vt_mps2, "trunk_acc_ap": trunk.ap_mps2, "heading": np.degrees(trunk.heading_rad)},
    )
