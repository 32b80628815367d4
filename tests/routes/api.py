from studies.exports.tables import TABLES
from studies.services.tokens import token_create
from tests.routes.rules import ACCOUNTS, ADMINISTRATOR, ANALYSTS, ANYONE, CLINICAL, MEMBERS, PI, page, rest

_LIST = {"GET": MEMBERS, "POST": CLINICAL}
_ROW = {"GET": MEMBERS, "PATCH": CLINICAL, "DELETE": CLINICAL}
_ACT = {"POST": CLINICAL}

ROUTES = {
    "api:schema": page(ANYONE),
    "api:docs": page(ANYONE),
    "api:elsewhere": rest({}, rest="nowhere"),
    "api:parameters": rest({"GET": ACCOUNTS}),
    "api:studies": rest({"GET": ACCOUNTS, "POST": PI | ADMINISTRATOR | {"outsider"}}),
    "api:study": rest({"GET": MEMBERS, "PATCH": PI}),
    "api:changes": rest({"GET": MEMBERS}, queries=("parameter=speed",)),
    "api:bids": rest({"GET": PI}, queries=("participant=TD1",)),
    # Every table here, and every format in data.py.
    "api:export": rest(
        {"GET": ANALYSTS},
        table=list(TABLES),
        extension="csv",
        queries=("include_rejected=true&include_uncounted=true&deidentify=false", "layout=long&parameter=speed"),
    ),
    "api:participants-list": rest(_LIST),
    "api:participants-detail": rest({"GET": MEMBERS, "PATCH": CLINICAL}, pk="child"),
    "api:participants-withdraw": rest(_ACT, pk="child"),
    "api:participants-reinstate": rest({"POST": PI}, pk="child"),
    "api:participants-erase": rest({"POST": PI}, pk="unmatched"),
    "api:matches-list": rest(_LIST),
    "api:matches-detail": rest({"GET": MEMBERS, "DELETE": CLINICAL}, pk="match"),
    "api:therapy-blocks-list": rest(_LIST),
    "api:therapy-blocks-detail": rest(_ROW, pk="block"),
    "api:sessions-list": rest(_LIST),
    "api:sessions-detail": rest(_ROW, pk="visit"),
    "api:recordings-list": rest(_LIST),
    "api:recordings-detail": rest({"GET": MEMBERS}, pk=["recording", "failed_recording"]),
    "api:recordings-answer": rest(_ACT, pk="recording"),
    "api:recordings-ask-again": rest(_ACT, pk="recording"),
    "api:recordings-choose": rest(_ACT, pk="recording"),
    "api:recordings-corrections": rest(_ACT, pk="recording"),
    "api:recordings-move": rest(_ACT, pk="recording"),
    "api:recordings-reprocess": rest(_ACT, pk="recording"),
    "api:recordings-review": rest(_ACT, pk="recording"),
    "api:recordings-undo": rest(_ACT, pk="recording", correction="correction"),
    "api:recordings-file": rest({"GET": CLINICAL}, pk="recording", file="file"),
    "api:analyses-list": rest({"GET": MEMBERS}),
    "api:analyses-detail": rest({"GET": MEMBERS}, pk="analysis"),
    "api:snapshots-list": rest({"GET": ANALYSTS, "POST": PI}),
    "api:snapshots-detail": rest({"GET": ANALYSTS}, pk="snapshot"),
    "api:snapshots-download": rest({"GET": ANALYSTS}, pk="snapshot"),
}


def token_of(user):
    return token_create(user=user, name="Walk")
