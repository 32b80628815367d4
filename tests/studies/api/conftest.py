import pytest

from tests.support.factories import make_access
from tests.support.rest import Api


@pytest.fixture
def pi(db):
    return Api(make_access())


@pytest.fixture
def study(pi):
    return pi.access.study


@pytest.fixture
def clinician(study):
    return Api(make_access("clinician", study))


@pytest.fixture
def statistician(study):
    return Api(make_access("statistician", study))
