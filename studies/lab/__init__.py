"""A study's data beyond the trunk: optical recordings, trained models and their estimates, and two study-wide views."""

from django.db.models import Q

from studies.access import Access
from studies.models.recording import TestType


def has_lab_data(access: Access) -> bool:
    """A study of the trunk alone has none, and is shown none of this."""
    beyond = ~Q(test=TestType.WALK) | Q(current__sources__has_key="leg_angles")
    return access.recordings().filter(beyond).exists() or access.study.trained_models.exists()
