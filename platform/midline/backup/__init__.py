"""Backups: one zip file that any later Midline can load into any PostgreSQL.

    manifest.json   the format, the migrations applied, each table's columns, sequences, and every member's SHA-256
    tables/NAME     the rows, in the text format of PostgreSQL's COPY
    files/NAME      each stored file that a row names

It holds no SQL. Restoring builds the schema from the migrations of that day, loads the rows, and migrates on.
"""

from django.db import connection

FORMAT = 1
MANIFEST = "manifest.json"
CHUNK = 2**20


def copy_target(table: str, columns: list[str]) -> str:
    quote = connection.ops.quote_name
    return f"{quote(table)} ({', '.join(map(quote, columns))})"
