"""Immutable values, declared and used like frozen dataclasses.

A dataclass compiles six methods when it is declared, which for the hundred kinds of value that a question
needs took longer than answering it. These share one set of methods, and keep their hashes.
"""

from collections.abc import Callable
from functools import wraps
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast, dataclass_transform

__all__ = ["Frozen", "as_dict", "kept", "replace"]

F = TypeVar("F", bound="Frozen")
T = TypeVar("T")


class _Signature:
    """What `help` and `inspect` show of a class's fields."""

    def __get__(self, _: object, kind: "type[Frozen]") -> object:
        from inspect import Parameter, Signature

        defaults = ((name, getattr(kind, name, Parameter.empty)) for name in kind.__match_args__)
        return Signature(
            [Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=it) for name, it in defaults]
        )


@dataclass_transform(frozen_default=True)
class Frozen:
    """Annotations are the fields. `class C(Frozen, ignoring=("noun",))` leaves one out of comparisons."""

    __signature__ = _Signature()
    __match_args__: ClassVar[tuple[str, ...]] = ()
    _field_names: ClassVar[frozenset[str]] = frozenset()
    _required: ClassVar[frozenset[str]] = frozenset()
    _fewest: ClassVar[int] = 0  # values that fill all the required fields
    _compared: "ClassVar[attrgetter[object]]"

    def __init_subclass__(cls, ignoring: tuple[str, ...] = ()) -> None:
        fields = (*cls.__match_args__, *cls.__annotations__)
        cls.__match_args__ = fields  # type: ignore[misc]
        cls._field_names = frozenset(fields)
        cls._required = frozenset(name for name in fields if not hasattr(cls, name))  # those with no default
        cls._fewest = max((fields.index(name) + 1 for name in cls._required), default=0)
        cls._compared = attrgetter("__class__", *(name for name in fields if name not in ignoring))

    def __init__(self, *values: object, **named: object) -> None:
        own, fields = self.__dict__, self.__match_args__
        own.update(zip(fields, values))  # noqa: B905
        if not named and self._fewest <= len(values) <= len(fields):
            return
        own.update(named)
        is_each_once = len(own) == len(values) + len(named)
        if not (is_each_once and own.keys() >= self._required and self._field_names.issuperset(named)):
            raise TypeError(f"{type(self).__name__} takes {', '.join(fields)}")

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable: use replace() to change {name}")

    def __eq__(self, other: object) -> bool:
        return self is other or (type(self) is type(other) and self._compared(self) == self._compared(other))

    def __hash__(self) -> int:
        known = self.__dict__
        if "_hash" not in known:
            known["_hash"] = hash(self._compared(self))
        return known["_hash"]  # type: ignore[no-any-return]

    def __getstate__(self) -> dict[str, Any]:
        return as_dict(self)  # a hash holds only in the process that made it

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in self.__match_args__)
        return f"{type(self).__name__}({fields})"


def as_dict(value: Frozen) -> dict[str, Any]:
    """Its fields in their order, with those that were left at their defaults."""
    return {name: getattr(value, name) for name in value.__match_args__}


def kept(function: Callable[[F], T]) -> Callable[[F], T]:
    """Keeps a function's result with the value that it is of. A shared cache would compare whole values."""
    slot = f"_{function.__name__}"

    @wraps(function)
    def remembered(value: F) -> T:
        if slot not in value.__dict__:
            value.__dict__[slot] = function(value)
        return cast(T, value.__dict__[slot])

    return remembered


if TYPE_CHECKING:
    from dataclasses import replace  # so that the names and types of the changes are checked
else:

    def replace(old, /, **changes):
        """A copy with some fields changed."""
        if not old._field_names.issuperset(changes):
            raise TypeError(f"{type(old).__name__} has no field {min(changes.keys() - old._field_names)}")
        new, own = object.__new__(type(old)), old.__dict__
        if not old._field_names.issuperset(own):  # its hash, or something else that was kept with it
            own = {name: own[name] for name in old.__match_args__ if name in own}
        new.__dict__.update(own, **changes)
        return new
