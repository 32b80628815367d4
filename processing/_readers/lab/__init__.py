"""Files from a gait laboratory: C3D, and tables of forces, angles or moments."""

from collections.abc import Sequence

from processing._errors import InputError
from processing._lab_recording import LabPass, LabRecording
from processing._readers.lab.c3d import read_c3d
from processing._readers.lab.c3d_file import is_c3d
from processing._readers.lab.tables import find_header, read_table
from processing._readers.limits import check_duration
from processing._readers.sources import Source
from processing._recording import Recording
from processing._text import Text


def lab_format(source: Source) -> str | None:
    if is_c3d(source.data):
        return "c3d"
    for table in source.tables:
        if header := find_header(table):
            return "force-table" if any(column.kind == "force" for column in header[1].values()) else "angle-table"
    return None


def read_lab(sources: Sequence[Source], rate_hz: float | None) -> Recording:
    """Each file is one pass. A file that is given twice counts once."""
    distinct = {source.data: source for source in sorted(sources, key=lambda source: source.name)}
    lab = LabRecording(tuple(_read_pass(source, rate_hz) for source in distinct.values()))
    check_duration(lab.duration_s)
    return Recording(lab_format(sources[0]) or "", min(own.rate_hz for own in lab.passes), (), lab=lab)


def _read_pass(source: Source, rate_hz: float | None) -> LabPass:
    if is_c3d(source.data):
        lab_pass = read_c3d(source.data)
    else:
        table, header = next((table, header) for table in source.tables if (header := find_header(table)))
        lab_pass = read_table(table, *header, rate_hz)
    if not (lab_pass.plates or lab_pass.angles_deg or lab_pass.moments_nm_kg):
        raise InputError(
            Text(
                "{name} holds no forces, joint angles or moments. Run the laboratory's model, and export it again.",
                name=source.name,
            )
        )
    return lab_pass
