import pytest


@pytest.fixture(scope="session")
def own_study(server):
    """The slug of a real, empty study that the three demo accounts share, for tests that add children."""
    server.shell("""
from studies.models import User
from tests.support.factories import make_access, make_study
study = make_study(slug="clinic")
for user in User.objects.filter(is_demo=True):
    make_access(user.email.partition("@")[0], study, user)
""")
    return "clinic"
