"""`midline inspect`: what a reader sees in a recording, before any analysis."""

import argparse
import json

from midline.cli.reading import add_file_arguments, pairs, positive, refusals
from processing._readers import read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser)


def run(args: argparse.Namespace) -> None:
    with refusals():
        recording = read(*args.files, rate_hz=positive(args.rate, "--rate"), columns=pairs(args.column, "columns"))
    sensors = [
        {
            "label": sensor.label,
            "site": sensor.site,
            "rate_hz": recording.rate_hz,
            "samples": recording.samples,
            "first_acc": sensor.acc_mps2[0].tolist(),
            "first_gyr": sensor.gyr_radps[0].tolist(),
        }
        for sensor in recording.sensors
    ]
    print(json.dumps({"format": recording.format, "sensors": sensors}, indent=None if args.json else 2))
