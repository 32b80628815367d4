import pytest

from tests.support.factories import make_access, make_user


@pytest.fixture
def pi(db, client):
    """A PI, signed in to `client`."""
    access = make_access(user=make_user(name="The PI"))
    client.force_login(access.user)
    return access
