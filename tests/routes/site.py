from tests.routes.rules import ACCOUNTS, ANYONE, MEMBERS, NOBODY, form, page

ROUTES = {
    "healthz": page(ANYONE),
    "metrics": page(NOBODY),  # it takes the operator's token
    "set_language": form(ANYONE),
    "home:start": page(ACCOUNTS),
    "home:study": page(MEMBERS),
}
