"""How well a child's angle curves repeat within a visit and between visits."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from django.db.models import QuerySet

from processing._agreement.statistics import between_day_square, within_day_square
from processing._result import Curve
from studies.access import Access
from studies.models import Participant, Recording, Session


@dataclass(frozen=True)
class Series:
    """One child's visits that were measured alike. The values are 1 − A/B for each angle; NaN where there is none."""

    child: Participant
    optical: bool
    visits: list[Session]
    within: list[float]
    between: list[float]


def children_with_angles(access: Access) -> QuerySet[Participant]:
    return access.participants().filter(pk__in=_with_angles(access).values("session__participant")).order_by("code")


def repeatability(access: Access, children: Iterable[Participant], keys: Sequence[str]) -> list[Series]:
    recordings = _with_angles(access).filter(session__participant__in=children)
    alike: dict[tuple[object, ...], list[tuple[Session, dict[str, Curve]]]] = defaultdict(list)
    for recording in recordings.select_related("current", "session__participant").order_by(
        "session__participant__code", "session__date", "pk"
    ):
        analysis, visit = recording.current, recording.session
        if analysis:
            method = (analysis.method_version, str(sorted(analysis.settings.items())), analysis.is_simulated)
            curves = {key: Curve(**analysis.curves[key]) for key in keys if key in analysis.curves}
            basis = (analysis.sources["leg_angles"], visit.participant_id, visit.condition, recording.test, *method)
            alike[basis].append((visit, curves))
    series = []
    for (source, *_), days in alike.items():
        by_key = [[curves[key] for _, curves in days if key in curves] for key in keys]
        within = [within_day_square(own) if own else float("nan") for own in by_key]
        between = [between_day_square(own) if len(own) > 1 else float("nan") for own in by_key]
        series.append(Series(days[0][0].participant, source == "optical", [day[0] for day in days], within, between))
    return series


def _with_angles(access: Access) -> QuerySet[Recording]:
    return access.counted_recordings().filter(current__sources__has_key="leg_angles")
