"""Studies with paired data, written straight to the database."""

import numpy as np

from studies.lab.training import model_train
from tests.support.factories import make_child, make_result, make_session

_PHASE = np.linspace(0, 2 * np.pi, 101)
OPTICAL = {"events": "plates", "leg_angles": "optical"}
SENSORS = {"events": "feet", "leg_angles": "standing"}


def both_legs(**curves):
    return {
        f"{side}_{name}": {"mean": values.tolist(), "sd": [1.0] * 101, "count": 4}
        for name, values in curves.items()
        for side in ("left", "right")
    }


def inputs(crouch):
    knee, lean = 30 + crouch - 25 * np.cos(_PHASE), (1 + crouch / 20) * -np.sin(_PHASE)
    return both_legs(
        knee_flexion=knee,
        ankle_dorsiflexion=10 * np.sin(_PHASE),
        stance_acc_ap=lean,
        stance_acc_vt=lean,
        stance_leg_angle=20 * lean,
    )


def measurements(crouch):
    """The knee's moment and the force follow the crouch. The ankle's moment is unrelated to its angle."""
    wave = np.sin(_PHASE)
    return both_legs(
        knee_extensor_moment=0.4 * wave + crouch / 40,
        ankle_plantarflexor_moment=wave + np.cos(crouch),
        force_ap=-(15 + crouch / 2) * wave,
    )


def make_paired(study, count=6):
    """Children with one laboratory recording each, which holds angles and moments."""
    children = [make_child(study, cohort="TD") for _ in range(count)]
    for number, child in enumerate(children):
        curves = inputs(4 * number) | measurements(4 * number)
        make_result(make_session(child), [{"speed": 1.2}], "gait_lab", curves=curves, sources=OPTICAL)
    return children


def make_sensor_walk(session, crouch):
    return make_result(session, [{"speed": 1.2, "left_contact_time": 0.6}], curves=inputs(crouch), sources=SENSORS)


def trained(pi, run_jobs, kind="moments_optical"):
    model = model_train(by=pi, kind=kind)
    run_jobs()
    model.refresh_from_db()
    return model
