"""Made-up recordings, written as devices and people save them. None of these came from a real device."""

import csv
import io
import zipfile

import h5py
import numpy as np
import xlsxwriter

RATE_HZ = 128
EPOCH_US = 1_689_576_336_000_000
LABELS = {"Sternum": "sternum", "Lumbar": "lumbar", "LeftFoot": "left_foot", "RightFoot": "right_foot"}


def signals(samples=384, seed=0, rate_hz=RATE_HZ, start_s=0.0):
    """Six columns of smooth movement in m/s² and rad/s, with gravity along -x."""
    rng = np.random.default_rng(seed)
    time_s = start_s + np.arange(samples)[:, None] / rate_hz
    waves = np.sin(2 * np.pi * rng.uniform(1, 2.5, 6) * time_s + rng.uniform(0, 6, 6))
    return np.round(waves * [1.5, 1, 1, 0.5, 0.4, 0.6] + [-9.8, 0, 0, 0, 0, 0], 6)


def clinic_values(samples=384):
    return np.hstack([signals(samples, seed) for seed in range(4)])


def clinic_rows(values=None, time=None, time_name="Time"):
    values = clinic_values() if values is None else values
    header = [
        f"S{13578 + number}_{label}_{kind}{axis}"
        for number, label in enumerate(LABELS)
        for kind in ("Acc", "Gyr")
        for axis in range(3)
    ]
    if time is None:
        return [header, *values.tolist()]
    return [[time_name, *header], *([moment, *row] for moment, row in zip(time, values.tolist(), strict=True))]


def timed_rows(samples=384):
    return clinic_rows(clinic_values(samples), (np.arange(samples) / RATE_HZ).tolist())


def plain_rows(values, time_s, site="lumbar"):
    header = ["time_s", *(f"{site}_{kind}_{axis}" for kind in ("acc", "gyr") for axis in "xyz")]
    return [header, *np.column_stack([time_s, values]).tolist()]


def as_text(rows, separator=",", decimal=".", ending="\n", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows(
        [str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return text.getvalue()


def write_csv(path, rows, encoding="utf-8", **style):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(as_text(rows, **style).encode(encoding))
    return path


def write_xlsx(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd hh:mm:ss.000"}) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return path


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def write_opal(path, labels=("Lumbar",), version=5, samples=384):
    time_us = EPOCH_US + np.rint(np.arange(samples) * 1e6 / RATE_HZ).astype(np.uint64)
    with h5py.File(path, "w") as file:
        file.attrs["FileFormatVersion"] = version
        if version < 5:
            file.attrs["CaseIdList"] = np.array([f"SI-00064{n}" for n in range(len(labels))], dtype="S16")
            file.attrs["MonitorLabelList"] = np.array(labels, dtype="S16")
        for number, label in enumerate(labels):
            values = signals(samples, number)
            if version < 5:
                group = file.create_group(f"SI-00064{number}")
                group.attrs["SampleRate"] = RATE_HZ
                names = ("Calibrated/Accelerometers", "Calibrated/Gyroscopes")
            else:
                group = file.create_group(f"Sensors/XI-00405{number}")
                settings = {"Label 0": np.bytes_(f"{label}\0\0"), "Sample Rate": RATE_HZ, "Timezone Offset": b"2,00"}
                group.create_group("Configuration").attrs.update(settings)
                names = ("Accelerometer", "Gyroscope")
            group["Time"], group[names[0]], group[names[1]] = time_us, values[:, :3], values[:, 3:]
    return path


def values_of(recording):
    return np.hstack([np.hstack([sensor.acc_mps2, sensor.gyr_radps]) for sensor in recording.sensors])


def codes(recording):
    return [finding.code for finding in recording.findings]
