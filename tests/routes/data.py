from studies.exports.formats import FORMATS
from studies.services.snapshots import snapshot_create
from studies.services.tokens import token_create, tokens_of
from tests.routes.rules import ACCOUNTS, ANALYSTS, PI, action, form, page

ROUTES = {
    "data:tokens": form(ACCOUNTS),
    "data:token_revoke": action(ACCOUNTS, pk="token"),
    "data:index": page(ANALYSTS),
    "data:dictionary": page(ANALYSTS),
    "data:bids": page(PI, queries=("participant=TD1",)),
    "data:export": page(ANALYSTS, table=["participants", "sessions"], extension=list(FORMATS)),
    "data:freeze": form(PI),
    "data:snapshot": page(ANALYSTS, pk="snapshot"),
}


def rows(world):
    token_create(user=world["account"], name="Someone else's")
    return {"snapshot": snapshot_create(by=world.pi, name="Interim"), "token": tokens_of(world["account"]).get()}
