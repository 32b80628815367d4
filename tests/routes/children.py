from tests.routes.rules import CLINICAL, form, page

ROUTES = {
    "children:list": page(CLINICAL),
    "children:enrol": form(CLINICAL),
    "children:detail": page(CLINICAL, pk="child"),
    "children:edit": form(CLINICAL, pk="child"),
    "children:match": form(CLINICAL, pk="unmatched"),
    "children:block_add": form(CLINICAL, pk="child"),
    "children:visit_add": form(CLINICAL, pk="child"),
    "children:matches": page(CLINICAL),
    "children:match_remove": form(CLINICAL, pk="match"),
    "children:block_edit": form(CLINICAL, pk="block"),
    "children:block_delete": form(CLINICAL, pk="block"),
    "children:visit": page(CLINICAL, pk="visit"),
    "children:visit_edit": form(CLINICAL, pk="visit"),
    "children:visit_delete": form(CLINICAL, pk="visit"),
}
