"""`midline simulate`: write a simulated recording, and the truth about it if asked."""

import argparse
import json
from pathlib import Path
from typing import Any, get_args

from midline.cli import CommandError
from processing._simulator import DEMO_CHILDREN, Kit, Protocol, Simulation, Walker, demo_visit, simulate, to_bytes
from processing._simulator.demo import Timepoint
from processing._simulator.scenario import SITES, GaitName
from processing._simulator.writers import SUFFIXES, Layout

# Walking gives way to running at about this speed over sqrt(g × leg length).
_FASTEST_FROUDE = 1.0
_WALKER = {"height": "height_m", "speed": "speed_mps", "gait": "gait", "affected_side": "affected_side"}
_PROTOCOL = {"passes": "passes", "walkway": "walkway_m", "duration": "duration_s", "standing": "standing_s"}
_KIT = {"rate": "rate_hz", "sites": "sites", "mounting": "mounting", "magnetometer": "magnetometer"}
_LONGEST_S = 3600
_RANGES = {
    "seed": (0, 2**32),
    "height": (0.8, 2.2),
    "speed": (0.2, 2.5),
    "passes": (1, 50),
    "walkway": (2, 50),
    "duration": (2, _LONGEST_S),
    "standing": (0, 120),
    "rate": (50, 500),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("out", type=Path, metavar="OUT", help="the file to write: .csv, .csv.gz or .xlsx")
    add("--layout", choices=SUFFIXES, help="column names (default: clinic for .xlsx, else plain)")
    add("--truth", type=Path, metavar="OUT.json", help="also write the true events and parameters")
    add("--seed", type=int, default=0, help="the same seed gives the same file (default 0)")
    add("--child", choices=DEMO_CHILDREN, help="a child of the demo study, in place of the options below")
    add("--timepoint", choices=get_args(Timepoint), help="that child's visit (default pre)")
    add("--height", type=float, metavar="M", help=f"body height (default {Walker.height_m})")
    add("--speed", type=float, metavar="M/S", help=f"walking speed (default {Walker.speed_mps})")
    add("--gait", choices=get_args(GaitName), help="the way of walking (default typical)")
    add("--affected-side", choices=("left", "right"), help="the leg that the gait affects")
    add("--passes", type=int, metavar="N", help=f"straight walks (default {Protocol.passes})")
    add("--walkway", type=float, metavar="M", help=f"length of a walk (default {Protocol.walkway_m:g})")
    add("--duration", type=float, metavar="S", help="walk back and forth for this long instead")
    add("--standing", type=float, metavar="S", help=f"standing first (default {Protocol.standing_s:g})")
    add("--rate", type=float, metavar="HZ", help=f"sampling rate (default {Kit.rate_hz:g})")
    add("--sites", nargs="+", choices=SITES, help="the sensors worn (default: all four)")
    add("--mounting", choices=("opal", "random"), help="how the sensors are turned (default opal)")
    add("--magnetometer", action="store_true", default=None, help="add magnetometer columns")


def _given(args: argparse.Namespace, fields: dict[str, str]) -> dict[str, Any]:
    return {field: value for option, field in fields.items() if (value := getattr(args, option)) is not None}


def _simulation(args: argparse.Namespace) -> Simulation:
    body, protocol, kit = (_given(args, fields) for fields in (_WALKER, _PROTOCOL, _KIT))
    if args.child:
        if body or protocol or kit:
            raise CommandError("A demo child has its own body, test and sensors; use only --timepoint and --seed.")
        return demo_visit(args.child, args.timepoint or "pre", args.seed)[1]
    if args.timepoint:
        raise CommandError("--timepoint needs --child.")
    walker = Walker(**body)
    if walker.froude > _FASTEST_FROUDE:
        raise CommandError(f"A body of {walker.height_m:g} m would run at {walker.speed_mps:g} m/s; lower --speed.")
    test = Protocol(**protocol)
    if not test.duration_s and test.passes * test.walkway_m / walker.speed_mps > _LONGEST_S:
        raise CommandError("That test would last longer than an hour; lower --passes or --walkway.")
    kit["sites"] = tuple(site for site in SITES if site in kit.get("sites", SITES))
    return simulate(walker, test, Kit(**kit), seed=args.seed)


def _check(args: argparse.Namespace) -> None:
    for option, (low, high) in _RANGES.items():
        if (value := getattr(args, option)) is not None and not low <= value <= high:
            raise CommandError(f"--{option} must be from {low} to {high}.")
    for path in (args.out, args.truth):
        if path and path.exists():
            raise CommandError(f"{path} already exists and may be a real recording; choose another name.")


def _write(path: Path, content: bytes) -> None:
    try:
        with path.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise CommandError(f"Cannot write {path}: {error.strerror}.") from error


def run(args: argparse.Namespace) -> None:
    _check(args)
    name = args.out.name.lower()
    layout: Layout = args.layout or ("clinic" if name.endswith(".xlsx") else "plain")
    suffix = next((suffix for suffix in SUFFIXES[layout] if name.endswith(suffix)), None)
    if suffix is None:
        raise CommandError(f"The {layout} layout is written as {' or '.join(SUFFIXES[layout])}.")
    simulation = _simulation(args)
    try:
        content = to_bytes(simulation.recording, suffix, layout)
    except ValueError as error:
        raise CommandError(str(error)) from error
    _write(args.out, content)
    if args.truth:
        _write(args.truth, json.dumps(simulation.to_dict(), indent=1).encode())
    walker, duration_s = simulation.walker, simulation.recording.duration_s
    print(f"Wrote {args.out}: {duration_s:.0f} s of a simulated walker, {walker.height_m:g} m tall.")
