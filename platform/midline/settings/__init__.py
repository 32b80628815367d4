"""Django's settings, from the `MIDLINE_*` variables that docs/operations.md lists. Reading them needs no database."""

from midline.settings.accounts import *
from midline.settings.api import *
from midline.settings.security import *
from midline.settings.services import *
from midline.settings.site import *
