"""A small file of text is read or refused under a cap on memory and on processor time."""

import gzip

import pytest
from processes import capped

DOUBLING = '@string{s0 = "ab"}\n' + "".join(f"@string{{s{n + 1} = s{n} # s{n}}}\n" for n in range(18))
BLANKS = " " * 400_000

# A file's content, the exit code, and what is said.
CASES = {
    "gzip": (lambda: gzip.compress(b"title\n" + b"\n" * 20_000_000), 2, "200 times its size"),
    "@strings": (
        lambda: DOUBLING + "@book{a, title = {Emma}, note = s18}\n" * 1000,
        2,
        "@strings that expand",
    ),
    "quotation marks": (lambda: "title,author\n" + 'a","b\n' * 30_000, 2, "never closed"),
    "columns": (lambda: f"title{',' * 100_000}far\nEmma\n", 0, "limit of 2,000"),
    "blanks": (lambda: f"title,author\nEmma{BLANKS}again,Jane{BLANKS}Austen\n", 0, "1 added"),
    "commas": (lambda: f'title,author\nEmma,"{"Ann Lee, " * 20_000}"\nPersuasion,Austen\n', 0, " added"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_file_is_read_or_refused_with_the_reason(write, case):
    content, code, said = CASES[case]
    ran = capped("import", write("file", content()), "--catalog", "c.db")
    assert ran.returncode == code and said in ran.stdout + ran.stderr and "Traceback" not in ran.stderr
