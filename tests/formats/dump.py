"""Writes the SQL for a small catalogue beside this file. Run it once for each new format."""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import relades

HERE = Path(__file__).parent


def dump(db):
    for mark in ("application_id", "user_version"):
        yield f"PRAGMA {mark} = {db.execute(f'PRAGMA {mark}').fetchone()[0]};"
    kinds = {name: kind for _, name, kind, *_ in db.execute("PRAGMA main.table_list")}
    for name, sql in db.execute("SELECT name, sql FROM sqlite_schema WHERE sql NOT NULL").fetchall():
        comes_by_itself = kinds.get(name) == "shadow" or name.startswith("sqlite_")
        yield f"DELETE FROM {name};" if comes_by_itself else f"{sql};"
        if kinds.get(name) in ("table", "shadow"):
            columns = [column for _, column, *_ in db.execute(f"PRAGMA table_info({name})")]
            values = " || ', ' || ".join(f'quote("{column}")' for column in columns)
            if rows := [f"    ({row})" for (row,) in db.execute(f"SELECT {values} FROM {name}")]:
                yield f"INSERT INTO {name} VALUES\n" + ",\n".join(rows) + ";"


def make(folder):
    """The keys do not begin at 1, and one record has two sources."""
    path, gone, copy = folder / "c.db", folder / "gone.csv", folder / "copy.jsonl"
    gone.write_text("title,author\nWithdrawn,Nobody\n")
    copy.write_bytes((HERE / "records.jsonl").read_bytes().splitlines()[0])
    relades.import_files([gone, HERE / "records.jsonl", copy], path)
    relades.remove_source(gone.name, path)
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, closing(sqlite3.connect(make(Path(folder)))) as db:
        (version,) = db.execute("PRAGMA user_version").fetchone()
        with (HERE / f"{version}.sql").open("x", encoding="utf-8") as file:  # an earlier dump never changes
            print(*dump(db), sep="\n", file=file)
