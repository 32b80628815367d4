"""The REST API through Django's test client, and independent readers of what it exports."""

import io
import json
import tempfile
from pathlib import Path

import pandas as pd
import pyreadstat
from django.test import Client

from studies.services.tokens import token_create


class Api:
    """One member's token. A path is relative to their study, unless it starts with a slash or is a whole address."""

    def __init__(self, access, **token):
        self.access = access
        self.token = token_create(user=access.user, name="test", **token)
        self.client = Client(headers={"Authorization": f"Token {self.token}"})

    def url(self, path):
        return path if path.startswith(("/", "http")) else f"/api/v1/studies/{self.access.study.slug}/{path}"

    def get(self, path, **query):
        return self.client.get(self.url(path), query)

    def rows(self, path, **query):
        return self.get(path, **query).json()["results"]

    def send(self, method, path, **body):
        return self.client.generic(method, self.url(path), json.dumps(body), "application/json")

    def post(self, path, **body):
        return self.send("POST", path, **body)

    def patch(self, path, **body):
        return self.send("PATCH", path, **body)

    def upload(self, file, **fields):
        return self.client.post(self.url("recordings/"), {"file": file, **fields})

    def download(self, path, **query):
        response = self.get(path, **query)
        assert response.status_code == 200, response.json()
        return response.getvalue()

    def table(self, name, extension="csv", **query):
        return read_table(self.download(f"export/{name}.{extension}", **query), extension)


def read_table(content, extension):
    file = io.BytesIO(content)
    match extension:
        case "csv":
            return pd.read_csv(file, engine="pyarrow", keep_default_na=False, na_values=[""])
        case "json":
            return pd.DataFrame(json.load(file))
        case "parquet":
            return pd.read_parquet(file, engine="pyarrow")
        case "xlsx":
            return pd.read_excel(file, engine="openpyxl", keep_default_na=False, na_values=[""])
        case "dta":
            return pd.read_stata(file)
    return read_labelled(content, extension, apply_value_formats=True)[0]


def read_labelled(content, extension, **options):
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(content)
        return getattr(pyreadstat, f"read_{extension}")(file.name, **options)
