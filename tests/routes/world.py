"""Two studies with a row of every kind, in which all that a statistician must not see is easy to recognise."""

import datetime
import re

import pgtrigger
from django.core.files.base import ContentFile
from django.utils import timezone

from studies.jobs import job_execute
from studies.models import Analysis, Membership, Participant, Recording, Session, TherapyBlock
from studies.services.consent import participant_withdraw
from studies.services.invitations import member_invite
from studies.services.recordings import recording_upload
from studies.services.reprocessing import reprocessing_start
from studies.services.review import correction_add, recording_review
from tests.support.cohorts import make_cohort
from tests.support.factories import make_access, make_child, make_result, make_session, make_user
from tests.support.team import PASSWORD, upload

WITHHELD = re.compile(
    "canary"  # in notes, reasons, file names and the code of a withdrawn child
    r"|201[3-8]-07|July 201[3-8]|07[./]201[3-8]"  # months of birth
    r"|2025-0[2-6]|(Feb|Mar|Apr|Jun)\w*\.? (\d+, )?2025|\d\d[./]\d\d[./]2025|20250[2-6][0-3]\d(?!\d)",  # dates
    re.IGNORECASE,
)
_DAY = datetime.date(2025, 3, 3)


class World(dict):
    """One study's rows by name. `pi` acts in it; `users` has someone of each of its roles."""

    def __init__(self):
        self.pi = pi = make_access()
        self.study = pi.study
        self.users = {role: make_access(role, pi.study).user for role in ("clinician", "statistician")}
        self.users |= {"pi": pi.user, "expired": make_access("pi", pi.study).user}
        for user in self.users.values():
            user.set_password(PASSWORD)
            user.save()
        yesterday = timezone.localdate() - datetime.timedelta(days=1)
        Membership.objects.filter(user=self.users["expired"]).update(expires_on=yesterday)
        cases, _controls = make_cohort(pi.study, 5)
        child = cases[0]
        self.update(child=child, block=child.blocks.get(), match=child.match_as_case)
        self.update(unmatched=make_child(pi.study), visit=make_session(child, "follow_up"))
        self._add_recordings()
        self.update(
            membership=self.users["clinician"].memberships.get(),
            invitation=member_invite(by=pi, email="invited@example.org", role="clinician")[0],
            trial=reprocessing_start(by=pi, settings={}, reason="canary"),
            account=make_user(),
        )
        self.study.jobs.filter(batch=self["trial"].batch).exclude(recording=self["recording"]).delete()
        self.run_jobs()
        self._plant_canaries()

    def run_jobs(self):
        for pk in self.study.jobs.filter(state="owed").values_list("pk", flat=True):
            job_execute(pk)

    def _add_recordings(self):
        pi = self.pi
        recording = upload(pi, self["visit"], name="canary 2025-03-03.csv")
        broken = recording_upload(by=pi, session=self["visit"], files=[ContentFile(b"canary", name="canary.csv")])
        self.run_jobs()
        change = {"t": recording.analyses.get().walks.get(number=1).start_s + 0.1}
        correction = correction_add(by=pi, recording=recording, kind="exclude_walk", change=change, reason="canary")
        self.run_jobs()
        recording = recording_review(by=pi, recording=recording, review="accepted", reason="canary")
        withdrawn = make_child(pi.study, "canary-withdrawn")
        make_result(make_session(withdrawn), [{"speed": 1.0}])
        participant_withdraw(by=pi, participant=withdrawn, on=_DAY)
        self.update(recording=recording, failed_recording=broken, analysis=recording.current)
        self.update(correction=correction, file=recording.files.get())

    def _plant_canaries(self):
        then = timezone.now().replace(year=_DAY.year, month=_DAY.month, day=_DAY.day)
        rows = {"study": self.study}
        Participant.objects.filter(**rows).update(notes="canary", assent_date=_DAY, created_at=then)
        TherapyBlock.objects.filter(**rows).update(notes="canary", start_date=_DAY, end_date=_DAY)
        Session.objects.filter(**rows).update(notes="canary", created_at=then)
        Recording.objects.filter(**rows).update(stated_date=_DAY, started_at=f"{_DAY}T10:00:00", created_at=then)
        with pgtrigger.ignore("studies.Analysis:never_changed"):
            for analysis in Analysis.objects.filter(recording=self["recording"]):
                finding = {"template": "Sensor {label}", "args": {"label": "canary"}}
                analysis.findings.append({"code": "clipping", "severity": "info", "site": None, "text": finding})
                analysis.file_facts["started_at"] = f"{_DAY}T10:00:00"
                analysis.save()
            Analysis.objects.filter(**rows).update(created_at=then)
