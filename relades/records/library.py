"""The library domain, whose words name the fields."""

from collections.abc import Sequence
from functools import partial

from ..base.errors import ReladesError
from ..query import domain_file
from ..query.domain import Domain
from .fields import DATE, DAY, NUMBER, Field
from .own_words import with_own_fields
from .record import field_table


def _misfit(domain: Domain, field: Field) -> str | None:
    """What must be written instead, if the domain's words for a further field would misread its values."""
    link = domain.relations[field.name].link
    if (link.start, link.end) != (domain.main, field.name):
        return f'[attributes.{field.name}] with of = "{domain.main}"'
    if (field.kind == DAY) != domain.types[field.name].by_day:
        return f"by_day = {str(field.kind == DAY).lower()}"
    needed = {NUMBER: ("quantity",), DATE: ("date",), DAY: ("date",)}.get(field.kind, ("text", "thing"))
    return None if domain.types[field.name].kind in needed else f'kind = "{needed[0]}"'


def library_domain(own: Sequence[Field] = ()) -> Domain:
    """With words for a catalogue's `own` fields too."""
    domain = domain_file.load_domain(domain_file.LIBRARY, partial(with_own_fields, own=own) if own else dict)
    for field in field_table().further.values():
        if field.name in domain.relations and (remedy := _misfit(domain, field)):
            raise ReladesError(
                f"{domain_file.LIBRARY}: {field.name} does not fit its row in the table of fields,"
                f" where its kind is {field.kind.name}. Write {remedy}."
            )
    return domain
