import pytest

from relades.base.frozen import Frozen, replace


class Shelf(Frozen):
    room: str
    number: int
    label: str = ""


@pytest.mark.parametrize(
    "make",
    [
        lambda: Shelf("hall"),
        lambda: Shelf("hall", label="A"),
        lambda: Shelf("hall", room="attic"),
        lambda: Shelf("hall", 1, room="attic"),
        lambda: Shelf("hall", 1, colour="red"),
        lambda: Shelf("hall", 1, "A", "B"),
        lambda: replace(Shelf("hall", 1), colour="red"),
    ],
)
def test_a_missing_repeated_or_unknown_field_fails_at_once(make):
    with pytest.raises(TypeError, match="Shelf"):
        make()


def test_fields_may_be_given_by_place_or_name():
    assert Shelf("hall", 1) == Shelf(number=1, room="hall", label="") == replace(Shelf("hall", 2), number=1)
