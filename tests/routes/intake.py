from tests.routes.rules import CLINICAL, action, form, page

ROUTES = {
    "intake:imports": page(CLINICAL),
    "intake:children": action(CLINICAL),
    "intake:results": action(CLINICAL),
    "intake:folder": form(CLINICAL),
    "intake:peek": action(CLINICAL),
}
