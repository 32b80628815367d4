from django.db import models
from django.utils.translation import gettext_lazy as _
from knox.models import AbstractAuthToken

from studies.privacy import classify


class Token(AbstractAuthToken):
    """A personal key to the REST API. Only its hash and its first characters, by which it is found, are stored."""

    digest = models.CharField(max_length=128, unique=True)
    name = models.CharField(_("name"), max_length=100)
    read_only = models.BooleanField(_("read-only"), default=False)

    class Meta:
        verbose_name = _("personal token")

    def __str__(self) -> str:
        return self.name


classify("Token", technical="id read_only", staff="user name created expiry", secret="digest token_key")
