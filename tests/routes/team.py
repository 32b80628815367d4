from tests.routes.rules import ADMINISTRATOR, CLINICAL, PI, action, form, page

ROUTES = {
    "team:study_create": form(PI | ADMINISTRATOR | {"outsider"}),  # the outsider is the PI of another study
    "team:settings": form(PI),
    "team:lock": form(PI),
    "team:unlock": form(PI),
    "team:members": form(PI),
    "team:two_factor": action(PI),
    "team:member": form(PI, pk="membership"),
    "team:member_remove": form(PI, pk="membership"),
    "team:invitation_revoke": action(PI, pk="invitation"),
    "team:audit": page(PI),
    "team:audit_export": page(PI),
    "team:reprocessing": form(PI),
    "team:trial": form(PI, pk="trial"),
    "team:trial_progress": page(PI, pk="trial"),
    "team:trial_discard": action(PI, pk="trial"),
    "team:withdraw": form(CLINICAL, pk="child"),
    "team:reinstate": form(PI, pk="child"),
    "team:erase": form(PI, pk="child"),
}
