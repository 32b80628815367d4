import io

import requests
import schemathesis
from django.core.files.base import ContentFile
from django.core.management import call_command

from studies.services.imports import results_import
from tests.support.cohorts import make_cohort
from tests.support.factories import make_child, make_session
from tests.support.uploads import upload, walk_file


def test_the_schema_is_valid_and_made_without_a_warning():
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())


def test_each_roles_answers_follow_the_schema(pi, statistician, study, client, run_jobs):
    make_cohort(study, 5)
    visit = make_session(make_child(study))
    upload(pi.access, visit, walk_file(passes=2))
    upload(pi.access, visit, ContentFile(b"", name="empty.csv"))
    upload(pi.access, visit, ContentFile(b"a,b,c,d,e,f\n" + b"0.1,0.2,9.8,0.1,0.2,0.3\n" * 999, name="bare.csv"))
    run_jobs()
    results_import(by=pi.access, session=visit, walks={1: {"speed": 1.0}}, method="Paper")
    pi.post("snapshots/", name="Paper")
    document = client.get("/api/v1/schema/").json()
    schema, analysis = schemathesis.openapi.from_dict(document), study.analyses.filter(strides__number=1).get()
    lists = [path for path, item in document["paths"].items() if "get" in item and path.count("{") < 2]
    for path in [*(path for path in lists if not path.endswith(".zip")), "/api/v1/studies/{slug}/analyses/{id}/"]:
        for api in (pi, statistician):
            answer = api.get(path.format(slug=study.slug, id=analysis.pk), parameter="speed" if "chang" in path else "")
            assert answer.status_code == 200
            headers = {"content-type": [answer["Content-Type"]]}
            sent = requests.Request("GET", f"http://testserver{answer.request['PATH_INFO']}").prepare()
            schema[path]["GET"].validate_response(schemathesis.Response(200, headers, answer.content, sent, 0, True))
