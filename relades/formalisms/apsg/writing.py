"""Records and conditions as text. `relades generate` reads what `segment_text` writes."""

from typing import Any

from ...base.errors import LimitError
from .records import SUP, Named, Record

MAX_CHARACTERS = 100_000


def _plain(value: Any) -> str:
    if isinstance(value, frozenset):
        return f'"{" ".join(sorted(value))}"'
    return (
        f"'{value}'" if isinstance(value, Named) else f'"{value}"' if isinstance(value, str) else str(value)
    )


def _attribute(name: str, value: Any) -> str:
    if isinstance(value, dict):
        return f"{name}={segment_text('', value)}"
    if name == SUP and isinstance(value, Named):
        return _plain(value)
    return name if value == 1 else f"{name}={_plain(value)}"


def segment_text(kind: str, record: Record) -> str:
    """The SUP, then indicators and plain values, then nested records, each in alphabetical order."""
    names = sorted(record, key=lambda name: (name != SUP, isinstance(record[name], dict), name))
    text = f"{kind}({', '.join(_attribute(name, record[name]) for name in names)})"
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"A record is longer than the limit of {MAX_CHARACTERS:,} characters.")
    return text


def features(record: Record) -> frozenset[str]:
    """A record's attributes, with each nested record shown by its SUP."""

    def brief(value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        return value[SUP] if isinstance(value.get(SUP), Named) else "…"

    return frozenset(_attribute(name, brief(value)) for name, value in record.items())


def _value_text(value: list[Any]) -> str:
    kind, first = value[:2]
    if kind == "get":
        return f"{first}({_value_text(value[2])})" if value[2] else str(first)
    if len(value) == 3:
        return f"({_value_text(first)}{kind}{_value_text(value[2])})"
    return _plain(Named(first) if kind == "record" else first)


def condition_text(condition: list[Any]) -> str:
    kind, *parts = condition
    if kind == "or":
        return " | ".join(map(condition_text, parts))
    if kind in ("not", "in"):
        return f"¬{condition_text(parts[0])}" if kind == "not" else f"${_value_text(parts[0])}"
    first, second = map(_value_text, parts)
    if (kind, first) == ("EQ", SUP):
        return second
    return first if (kind, second) == ("NE", "0") else f"{first}.{kind}.{second}"
