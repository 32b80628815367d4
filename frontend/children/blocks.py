"""Therapy blocks."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from frontend.children.forms import BlockForm
from frontend.views import FORM, form_page, posted, removal_page, study_url, study_view
from studies.access import Access, Permission
from studies.services.participants import block_create, block_delete, block_update


@study_view(Permission.DATA_EDIT, FORM)
def block_add(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    child = get_object_or_404(access.participants(), pk=pk)
    back = study_url(access, "children:detail", pk)

    def add(data: dict[str, Any]) -> str:
        block_create(by=access, participant=child, **data)
        messages.success(request, _("The therapy block is added."))
        return back

    usual: Any = access.blocks().order_by("pk").values("therapy", "treatments_planned").last() or {}
    title = _("Add a therapy block for %(code)s") % {"code": child.code}
    return form_page(request, BlockForm(posted(request), initial=usual), add, title=title, submit=_("Add"), back=back)


@study_view(Permission.DATA_EDIT, FORM)
def block_edit(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    block = get_object_or_404(access.blocks(), pk=pk)
    title, back = _("Edit %(name)s") % {"name": block}, study_url(access, "children:detail", block.participant_id)

    def save(data: dict[str, Any]) -> str:
        block_update(by=access, block=block, **data)
        messages.success(request, _("The changes are saved."))
        return back

    return form_page(
        request, BlockForm(posted(request), instance=block), save, title=title, submit=_("Save"), back=back
    )


@study_view(Permission.DATA_EDIT, FORM)
def block_remove(request: HttpRequest, access: Access, pk: int) -> HttpResponseBase:
    block = get_object_or_404(access.blocks(), pk=pk)
    back = study_url(access, "children:detail", block.participant_id)
    return removal_page(request, block, lambda reason: block_delete(by=access, block=block, reason=reason), back=back)
