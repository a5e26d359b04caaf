"""PostgreSQL, by URL. It needs the extra `postgres`."""

import re
from collections.abc import Sequence
from decimal import Decimal
from math import ceil
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict

from ...base.errors import ReladesError
from . import connections
from .connections import ROW_NUMBER, Connection, Declared, ForeignKey

_VISIBLE = """FROM pg_class t JOIN pg_namespace s ON s.oid = t.relnamespace
    WHERE t.relkind IN ('r', 'p', 'f', 'v', 'm') AND NOT t.relispartition AND pg_table_is_visible(t.oid)
    AND s.nspname NOT IN ('pg_catalog', 'information_schema') AND has_table_privilege(t.oid, 'SELECT')"""
_NAMED = f"(SELECT t.oid {_VISIBLE} AND t.relname = ?1)"
_NAMES = """ARRAY(SELECT attname::text FROM unnest({}) WITH ORDINALITY k (number, place)
    JOIN pg_attribute ON attrelid = {} AND attnum = number ORDER BY place)"""
_KEYS = f"""SELECT contype = 'p', {_NAMES.format("conkey", "conrelid")},
    (SELECT relname FROM pg_class WHERE oid = confrelid), {_NAMES.format("confkey", "confrelid")}
    FROM pg_constraint WHERE conrelid = {_NAMED} AND contype IN ('p', 'f') AND conparentid = 0
    ORDER BY conkey"""
# The numbers that `figure` reads.
_FIGURE = r"^\s*[$€£¥]?\s*([-+−]?(?:(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d+)?|\.\d+)(?:[eE][-+]\d\d?)?)\s*%?\s*$"
_PLACEHOLDER = re.compile(r"""("[^"]*"|'[^']*')|\?(?=\d)""")


def _plain(value: object) -> object:
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    return value


def _first_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")


class PostgreSQL(Connection):
    """Every query is a read-only transaction of its own, with a time limit that the server keeps."""

    unindexed = caseless = ""

    def __init__(self, url: str) -> None:
        try:
            parts = conninfo_to_dict(url)
        except (psycopg.Error, ValueError):  # its message would quote the URL, password and all
            parts = None
        if parts is None or any("@" in str(parts.get(part, "")) for part in ("host", "port", "dbname")):
            raise ReladesError(
                "That is not a URL like postgresql://user:password@host:5432/name. "
                "In a password, write @ as %40, / as %2F and % as %25."
            )
        port = f":{parts['port']}" if "port" in parts else ""
        self.name = f"postgresql://{parts.get('host', '')}{port}/{parts.get('dbname', '')}"
        self._url, self._patient = url, "connect_timeout" in parts
        self.db = self._connect()

    def _connect(self) -> psycopg.Connection[Any]:
        patience: dict[str, Any] = {} if self._patient else {"connect_timeout": connections.SECONDS}
        try:
            db = psycopg.connect(
                self._url, cursor_factory=psycopg.RawCursor, client_encoding="utf8", **patience
            )
        except (psycopg.Error, UnicodeError) as error:
            raise ReladesError(f"{self.name} cannot be opened: {_first_line(error)}.") from None
        db.read_only, db.prepare_threshold = True, None
        return db

    def tables(self) -> list[str]:
        return [name for (name,) in self.rows(f"SELECT t.relname {_VISIBLE} ORDER BY t.oid")]

    def columns(self, table: str) -> list[str]:
        sql = (
            f"SELECT attname FROM pg_attribute WHERE attrelid = {_NAMED} AND attnum > 0 AND NOT attisdropped"
        )
        return [name for (name,) in self.rows(f"{sql} ORDER BY attnum", [table])]

    def declared(self, table: str) -> Declared:
        keys = self.rows(_KEYS, [table])
        view = self.rows(f"SELECT 1 FROM pg_class WHERE oid = {_NAMED} AND relkind IN ('v', 'm')", [table])
        return Declared(
            tuple(name for primary, names, *_ in keys if primary for name in names),
            tuple(
                ForeignKey(tuple(own), other, tuple(onto))
                for primary, own, other, onto in keys
                if not primary
            ),
            bool(view),
        )

    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        if self.db.broken:
            self.db = self._connect()
        milliseconds = min(ceil(self._seconds() * 1000), 2**31 - 1)
        limit = f"SET LOCAL statement_timeout = {milliseconds}; SET LOCAL jit = off"
        try:
            with self.db.transaction(force_rollback=True):
                self.db.execute(limit)
                found = self.db.execute(_PLACEHOLDER.sub(lambda part: part[1] or "$", sql), parameters)
                return [tuple(map(_plain, row)) for row in found]
        except psycopg.errors.QueryCanceled:
            raise self._too_long() from None
        except psycopg.Error as error:
            raise ReladesError(f"{self.name} cannot be read: {_first_line(error)}.") from None

    def value(self, column: str, kind: str) -> str:
        text = (
            "(row_number() OVER (ORDER BY tableoid, ctid))::text"
            if column == ROW_NUMBER
            else f"{column}::text"
        )
        if kind == "quantity":
            return f"translate(substring({text} FROM '{_FIGURE}'), '−,', '-')::numeric"
        if kind == "date":
            return rf"substring({text} FROM '(?<!\d)\d{{4}}(?!\d)')::integer"
        return f"nullif(trim({text}), '')"

    def version(self) -> str:
        return str(self.rows("SELECT txid_current_snapshot()::text"))

    def close(self) -> None:
        self.db.close()
