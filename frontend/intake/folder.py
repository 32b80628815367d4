"""Uploading a folder. No file is stored before it has a child with consent.

`folder.js` sends each file to `file_peek`, hands the signed answers to `folder` for the table, and then uploads
each row like a single recording.
"""

import datetime
from pathlib import PurePosixPath

from django.core import signing
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from frontend.intake.files import on_disk
from frontend.views import FORM, POST, study_view
from processing._readers import Peek, peek, started_at_from_name
from processing._text import Text
from studies.access import Access, Permission
from studies.intake.folder import FolderFile, folder_candidates
from studies.models import Timepoint
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.services.recordings import sha256_of
from studies.text import storable

_SALT = "folder"


@study_view(Permission.DATA_EDIT, POST)
def file_peek(request: HttpRequest, access: Access) -> HttpResponseBase:
    if "file" not in request.FILES:
        raise BadRequest
    file = request.FILES.getlist("file")[0]
    path = request.POST.get("path") or file.name or ""
    with on_disk(file) as copy:
        seen = peek(copy)
    started_at = seen.started_at or started_at_from_name(path)
    facts = vars(seen) | {
        "started_at": started_at and started_at.isoformat()[:19],
        "problem": seen.problem and seen.problem.to_dict(),
    }
    token = signing.dumps(storable([path, sha256_of(file), facts]), salt=_SALT, compress=True)
    return HttpResponse(token, content_type="text/plain")


@study_view(Permission.DATA_EDIT, FORM)
def folder(request: HttpRequest, access: Access) -> HttpResponseBase:
    if request.method != "POST":
        return render(request, "intake/folder.html")
    children = list(access.participants().filter(withdrawn_on=None).order_by("code"))
    files = [_folder_file(token) for token in request.POST.getlist("seen")]
    context = {
        "candidates": folder_candidates(access, files, children),
        "children": children,
        "timepoints": Timepoint.choices,
        "conditions": Condition.choices,
        "tests": TestType.choices,
    }
    return render(request, "intake/assign.html", context)


def _folder_file(token: str) -> FolderFile:
    try:
        path, sha256, facts = signing.loads(token, salt=_SALT)
    except signing.BadSignature as error:
        raise BadRequest from error
    facts["started_at"] = facts["started_at"] and datetime.datetime.fromisoformat(facts["started_at"])
    facts["problem"] = facts["problem"] and Text.from_dict(facts["problem"])
    facts["labels"] = tuple(facts["labels"])
    return FolderFile(PurePosixPath(path), sha256, Peek(**facts))
