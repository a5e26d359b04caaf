"""Questions for the generator's library, each with SQL that a programmer who knows its tables would write.

The SQL has every index and tally that relades has, and the advantage of knowing which names are rare.
"""

from typing import NamedTuple

PAGE = 20


class Question(NamedTuple):
    """`rows` gives the first page. `total` is needed where the page is not the whole answer.

    A selective question finds as much in a small library as in a large one.
    """

    text: str
    rows: str
    total: str = ""
    selective: bool = False


def _heading(type_name: str, folded: str) -> str:
    return f"(SELECT key FROM headings WHERE type = '{type_name}' AND folded = '{folded}')"


def _tag(type_name: str, folded: str) -> str:
    """To stand inside the quotation marks of a search."""
    return f"\"#' || {_heading(type_name, folded)} || '\""


def _under(relation: str, heading: str) -> str:
    return f"SELECT +record AS key FROM links WHERE relation = '{relation}' AND heading IN {heading}"


def _has(relation: str, test: str) -> str:
    return (
        f"EXISTS (SELECT 1 FROM links WHERE record = s.key AND relation = '{relation}' AND +heading {test})"
    )


def _books(keys: str, *tests: str) -> str:
    is_book = f"(SELECT kind FROM facts WHERE key = s.key) IN (0, {_BOOK})"
    return f"SELECT key FROM ({keys}) s WHERE " + " AND ".join([is_book, *tests])


def _found(search: str) -> str:
    return f"SELECT rowid AS key FROM record_words('{search}')"


def _books_found(search: str) -> str:
    others = (_tag("kind", kind) for kind in ("thesis", "serial", "sound recording", "video", "map"))
    return _found(f"({search}) NOT ({' OR '.join(others)})")


def _about(words: str) -> str:
    return f"{{title subject}}: ({words})"


def _titled(title: str) -> str:
    return f"SELECT key FROM phrases WHERE phrase = '{title}' AND type = 'record'"


def _page(keys: str, order: str = "key") -> str:
    page = f"SELECT key FROM ({keys}) s ORDER BY {order} LIMIT {PAGE}"
    return f"SELECT key, (SELECT data FROM records r WHERE r.key = page.key) FROM ({page}) page"


def _count(rows: str) -> str:
    return f"SELECT count(*) FROM ({rows})"


def _list(text: str, keys: str, order: str = "key") -> Question:
    return Question(text, _page(keys, order), _count(keys))


def _few(text: str, keys: str, order: str = "key") -> Question:
    return Question(text, _page(keys, order), selective=True)


def _topic(text: str, words: str, also: str = "") -> Question:
    """A topic with a page of books that have it as a subject, which come first."""
    first, every = (_books_found(f"{search} {also}") for search in (f"subject: ({words})", _about(words)))
    return Question(text, _page(first), _count(every))


def _tallied(relation: str, *tests: str) -> str:
    return " AND ".join([f"tallies WHERE relation = '{relation}' AND +kind IN (0, {_BOOK})", *tests])


def _named(scores: str, take: int) -> str:
    """The best of some rows of `key` and `n`, with any that tie."""
    return f"""WITH scores AS MATERIALIZED ({scores})
        SELECT name, n FROM scores CROSS JOIN headings USING (key)
        WHERE n >= (SELECT n FROM scores ORDER BY n DESC LIMIT 1 OFFSET {take - 1})
        ORDER BY n DESC, name COLLATE NOCASE LIMIT {PAGE}"""


def _most(relation: str, keys: str, take: int = 1) -> str:
    links = f"({keys}) CROSS JOIN links ON record = key AND relation = '{relation}'"
    return _named(f"SELECT heading AS key, count(*) AS n FROM {links} GROUP BY heading", take)


def _most_of_all(relation: str, take: int, rows: str = "") -> str:
    rows = rows or f"tallies WHERE relation = '{relation}'"
    likely = f"SELECT heading FROM {rows} ORDER BY records DESC LIMIT 200"
    return _named(
        f"SELECT heading AS key, sum(records) AS n FROM {rows} AND heading IN ({likely}) GROUP BY 1", take
    )


def _best(keys: str, best: str, column: str) -> str:
    values = f"SELECT key, {column} AS value FROM ({keys}) CROSS JOIN facts USING (key)"
    return f"WITH v AS MATERIALIZED ({values}) SELECT key FROM v WHERE value = (SELECT {best}(value) FROM v)"


_BOOK = _heading("kind", "book")
_YEAR = "(SELECT year FROM facts WHERE key = s.key)"
_QUENNELL = _under("author", _heading("person", "marigold quennell"))
_ROSALIND = _under("author", _heading("person", "rosalind smith"))
_FRENCH, _ENGLISH = _tag("language", "french"), _tag("language", "english")
_IN_FRENCH = _has("language", f"= {_heading('language', 'french')}")
_HISTORY, _LIGHTHOUSES, _MUSIC = "history OR histories", "lighthouse OR lighthouses", "music"
_SINCE_2000 = '("#d200" OR "#d201" OR "#d202")'
_AUTHORS_OF = "SELECT +heading FROM links WHERE relation = 'author' AND record IN ({})"
_SMITHS = "(SELECT rowid FROM heading_words('\"#10#smith\"'))"
_JOHN_SMITHS = """(SELECT key FROM headings WHERE type = 'person' AND folded = 'john smith'
    UNION ALL SELECT key FROM headings WHERE type = 'person' AND folded > 'john ' AND folded < 'john!'
    AND folded GLOB 'john ? smith')"""
_EARLIEST = f"(SELECT min(heading) FROM {_tallied('year')})"
_CHESS_YEARS = f"({_books_found(_about('chess'))}) CROSS JOIN facts USING (key) WHERE year NOT NULL"

LOOK_UPS = (
    _few("books by Marigold Quennell", _books(_QUENNELL)),
    _few("do you have anything by Rosalind Smith?", _ROSALIND),
    _few("books by Quennell published before 1980", _books(_QUENNELL, f"{_YEAR} < 1980")),
    _few("books about lighthouses", _books(_found(_about(_LIGHTHOUSES)))),
    _few("books about lighthuoses", _books(_found(_about(_LIGHTHOUSES)))),
    _few("tide mills", _found("subject: (tide AND mills)")),
    _few(
        "books about the history of lighthouses", _books(_found(f"subject: (history AND ({_LIGHTHOUSES}))"))
    ),
    _few("do you have Winter Harbours?", _titled("winter harbours")),
    _few(
        "other books by the author of Winter Harbours",
        _books(
            _under("author", f"({_AUTHORS_OF.format(_titled('winter harbours'))})"),
            f"key NOT IN ({_titled('winter harbours')})",
        ),
    ),
    _few(
        "books published by Larkspur Editions after 1990",
        _books(_under("publisher", _heading("publisher", "larkspur editions")), f"{_YEAR} > 1990"),
    ),
    _few("the record with ISBN 9780001583801", _under("isbn", _heading("isbn", "9780001583801"))),
    _few("books by Marigold Quennell in French", _books(_QUENNELL, _IN_FRENCH)),
    _few("books by Marigold Kwennell", _books(_under("author", _heading("person", "marigold kwennell")))),
    Question(
        "who wrote The Lantern Keeper?",
        f"SELECT name FROM headings WHERE key IN ({_AUTHORS_OF.format(_titled('the lantern keeper'))})",
        selective=True,
    ),
    Question(
        "when was Salt and Signal published?",
        f"SELECT year FROM facts WHERE key IN ({_titled('salt and signal')})",
        selective=True,
    ),
    _list("books by John Smith", _books(f"SELECT DISTINCT key FROM ({_under('author', _JOHN_SMITHS)})")),
    _list("books by Smith", _books(f"SELECT key FROM ({_under('author', _SMITHS)}) GROUP BY key")),
    _topic("books about bees", "bee OR bees"),
    _topic("books about history", _HISTORY),
    _topic("books about the civil war", '"civil war"'),
    _topic("books about the United States", '"united states"'),
    _topic("books about music in French", _MUSIC, f"AND {_FRENCH}"),
    _topic("books about women not published in London", "woman OR women", f"NOT {_tag('place', 'london')}"),
    _list(
        "books about art or architecture published since 2000",
        _books_found(f"{_about('art OR arts OR architecture')} AND {_SINCE_2000}"),
    ),
    _list("books with garden in the title", _books_found("title: (garden OR gardens)")),
    Question(
        "books not in English",
        _page(_books_found(f'"#record" NOT {_ENGLISH}')),
        f"SELECT sum(records) FROM {_tallied('language', 'heading != ' + _heading('language', 'english'))}",
    ),
)
COUNTS = (
    Question("how many books did Marigold Quennell write?", _count(_books(_QUENNELL)), selective=True),
    Question("how many books are there?", f"SELECT sum(records) FROM {_tallied('record')}"),
    Question(
        "how many books are in German?",
        f"SELECT sum(records) FROM {_tallied('language', 'heading = ' + _heading('language', 'german'))}",
    ),
    Question(
        "how many books did Penguin publish?",
        f"SELECT sum(records) FROM {_tallied('publisher', 'heading = ' + _heading('publisher', 'penguin'))}",
    ),
    Question("how many books are about birds?", _count(_books_found(_about("bird OR birds")))),
    Question(
        "how many books about history were published since 2000?",
        _count(_books_found(f"{_about(_HISTORY)} AND {_SINCE_2000}")),
    ),
    Question(
        "how many French books were published in the 1960s?", _count(_books_found(f'{_FRENCH} AND "#d196"'))
    ),
    Question(
        "how many books have more than 1000 pages?",
        f"SELECT sum(records) FROM {_tallied('pages', 'heading > 1000')}",
    ),
    Question("how many authors are there?", "SELECT headings FROM totals WHERE relation = 'author'"),
    Question(
        "how many books per year?",
        f"SELECT heading, sum(records) FROM {_tallied('year')} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {PAGE}",
        f"SELECT count(DISTINCT heading) FROM {_tallied('year')}",
    ),
    Question(
        "how many books about chess per year?",
        f"SELECT year, count(*) FROM {_CHESS_YEARS} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT {PAGE}",
        f"SELECT count(DISTINCT year) FROM {_CHESS_YEARS}",
    ),
)
RANKINGS = (
    _few("the latest book by Marigold Quennell", _best(_books(_QUENNELL), "max", "year")),
    _few("books by Rosalind Smith, newest first", _books(_ROSALIND), f"{_YEAR} DESC"),
    Question("who wrote the most books?", _most_of_all("author", 1, _tallied("author"))),
    Question("top 10 publishers", _most_of_all("publisher", 10)),
    Question("the 5 most common subjects", _most_of_all("subject", 5)),
    Question("who wrote the most books about music?", _most("author", _books_found(_about(_MUSIC)))),
    Question("who wrote the most books in French?", _most("author", _books_found(_FRENCH))),
    Question(
        "which publisher published the most books in 1999?", _most("publisher", _books_found('"#y1999"'))
    ),
    _list("the oldest book", _books(f"SELECT key FROM facts WHERE year = {_EARLIEST}")),
    Question(
        "the longest book about birds", _page(_best(_books_found(_about("bird OR birds")), "max", "pages"))
    ),
)
MIX = (*LOOK_UPS, *COUNTS, *RANKINGS)

FURTHER = (
    "books with no author",
    "the author with the fewest books",
    "who has written about history",
    "how many books have no subject?",
    "books without an ISBN",
    "books with no year",
    "books with more than two authors",
    "the most recent books",
    "the 10 longest books",
    "books published in 1984",
    "books published between 1950 and 1960, oldest first",
    "books about music sorted by title",
    "books in German sorted by author",
    "what languages do you have?",
    "how many books in each language?",
    "how many books per publisher?",
    "which publishers published books about chess?",
    "which authors have written more than 50 books?",
    "how many authors wrote only one book?",
    "average number of pages",
    "average number of pages of books about history",
    "books by Smith about history",
    "books by Smith or Johnson",
    "books not by Smith",
    "books translated by Miller",
    "who are the co-authors of John Smith?",
    "what subjects did Penguin publish on?",
    "books with call number PR",
    "the newest books published by Springer",
    "which year had the most books about war?",
    "are there more books in French or in German?",
    "books under 100 pages about birds",
    "who edited the most books?",
    "list all authors",
    "authors who wrote about both music and art",
    "how many subjects are there?",
    "poetry published in Paris before 1900",
    "books about American history",
    "how many authors have written in French?",
    "the most common subjects of books published since 2020",
    "books about Smith",
    "history",
    "the shortest book in English",
    "books by Smith, newest first",
)
"""Everyday questions with no SQL beside them. Most are broad, since those are the slow ones."""
