from studies.lab.training import model_train
from studies.models.lab import Pairing
from tests.routes.rules import ANALYSTS, CLINICAL, MEMBERS, PI, action, form, page
from tests.support.factories import make_session
from tests.support.lab_study import make_paired, make_sensor_walk

ROUTES = {
    "lab:panels": page(CLINICAL, pk=["recording", "failed_recording", "leg_recording"]),
    "lab:agreement": page(CLINICAL, pk="recording"),
    "lab:attach": form(CLINICAL, pk="recording"),
    "lab:detach": form(CLINICAL, pk="recording"),
    "lab:child": page(CLINICAL, pk="leg_child"),
    "lab:index": page(ANALYSTS),
    "lab:train": action(PI),
    "lab:model": page(MEMBERS, pk="trained_model"),
    "lab:estimates": page(ANALYSTS),
    "lab:repeatability": page(ANALYSTS, ("", "angles=trunk")),
    "lab:six_minutes": page(ANALYSTS, ("", "pool=each&adjust=on", "pool=none")),
}


def rows(world):
    child = make_paired(world.study, 4)[0]
    model = model_train(by=world.pi, kind="moments_optical")
    world.run_jobs()
    problem = {"template": "{name} cannot be read.", "args": {"name": "canary"}}
    Pairing.objects.create(
        study=world.study, recording=world["recording"], reference=world["failed_recording"], problem=problem
    )
    return {
        "trained_model": model,
        "leg_child": child,
        "leg_recording": make_sensor_walk(make_session(child, "post"), 5),
    }
