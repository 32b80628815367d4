"""Why a service says no, besides Django's `ValidationError`, `PermissionDenied` and `Http404`."""

from django.utils.translation import gettext as _


class Conflict(Exception):
    """The request is sound, but the state of the study forbids it. `str()` is a sentence for the user."""

    code = "conflict"


class StudyLocked(Conflict):
    code = "study_locked"

    def __init__(self) -> None:
        super().__init__(_("This study is locked, so its data cannot change. The PI can unlock it."))


class EditedMeanwhile(Conflict):
    code = "edited_meanwhile"

    def __init__(self) -> None:
        super().__init__(_("Someone else changed this record after you opened it. Your changes were not saved."))


class DuplicateRecording(Conflict):
    code = "duplicate_recording"

    def __init__(self, *, recording_pk: int, visit: str) -> None:
        super().__init__(_("The study already has this file, under %(visit)s.") % {"visit": visit})
        self.recording_pk = recording_pk
