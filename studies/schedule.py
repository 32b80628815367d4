"""The order of visits. One that departs from the protocol is warned of, never refused: the clinic knows why."""

from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from studies.models import Participant, Session, Study, Timepoint


def timepoint_next(child: Participant) -> str:
    """The first timepoint that the child's latest block still lacks."""
    held = set(child.sessions.filter(block=child.blocks.order_by("number").last()).values_list("timepoint", flat=True))
    return next((timepoint for timepoint in Timepoint.values if timepoint not in held), Timepoint.FOLLOW_UP)


def visit_warnings(study: Study, visit: Session, visits: Sequence[Session]) -> list[str]:
    """`visits` are all of the child's."""
    if visit.date is None:
        return []
    series = [other for other in visits if (other.block_id, other.condition) == (visit.block_id, visit.condition)]
    days_after = {other.timepoint: (visit.date - other.date).days for other in series if other.date}
    return [*_against_other_visits(study, visit, days_after), *_against_block(visit)]


def _against_other_visits(study: Study, visit: Session, days_after: dict[str, int]) -> Iterator[str]:
    if visit.timepoint == Timepoint.POST and (days := days_after.get(Timepoint.PRE)) is not None:
        if days < 0:
            yield _("The post visit is dated before the pre visit. Check both dates.")
        elif not study.window_min_days <= days <= study.window_max_days:
            window = {"days": days, "fewest": study.window_min_days, "most": study.window_max_days}
            yield _("Days from pre to post: %(days)s. The protocol asks for %(fewest)s to %(most)s.") % window
    if (
        visit.timepoint == Timepoint.FOLLOW_UP
        and min(days_after.get(t, 1) for t in (Timepoint.PRE, Timepoint.POST)) <= 0
    ):
        yield _("The follow-up is not dated after the pre and post visits. Check the dates.")


def _against_block(visit: Session) -> Iterator[str]:
    if not (visit.date and visit.block and visit.block.start_date):
        return
    if visit.timepoint == Timepoint.PRE and visit.date > visit.block.start_date:
        yield _("The pre visit is dated after therapy began.")
    if visit.timepoint != Timepoint.PRE and visit.date < visit.block.start_date:
        yield _("This visit is dated before therapy began.")
