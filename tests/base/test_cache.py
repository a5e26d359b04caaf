"""The cache only saves time: whatever is wrong with it, the result is the same and nothing is said."""

import json
import os
import subprocess
import sys
from random import Random

import pytest

import relades
from relades.base import cache
from relades.query.vocabulary import load_rulebook
from relades.syntax.tree import brackets

RULES = 'lexicon "words.wd"\ntop: ^ <np> * /ACCEPT\ninclude "np.rules"'
NP = 'section np\nnp: . ^ "the" N . -> NP /RETURN'
TREE = "(NP the (N book))"
SCRIPT = """
import sys, relades
print(*relades.Grammar("top.rules").parse("the books").p_markers)
slow = {"hashlib", "pyparsing", "relades.syntax.rulebook.linking", "relades.syntax.lexicon.compiling"}
print(*slow.intersection(sys.modules))
"""


@pytest.fixture
def folder(write, tmp_path, monkeypatch, capfd):
    """A warm cache of a rulebook in three files."""
    monkeypatch.setenv("RELADES_CACHE", str(tmp_path / "cache"))
    write("top.rules", RULES)
    write("np.rules", NP)
    write("words.wd", "*INFLECTIONS N '' 'S' (PLURAL). *WD BOOK N.")
    assert parsed() == [TREE]
    yield tmp_path / "cache"
    assert capfd.readouterr() == ("", "")


def parsed(sentence="the books", noun="cat"):
    rulebook = load_rulebook("top.rules")
    rulebook.lexicon = rulebook.lexicon.with_words([(noun, "N", frozenset())])
    return [brackets(tree) for tree in rulebook.parse(sentence).p_markers()]


def entries(folder):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir())}


def started():
    return subprocess.Popen([sys.executable, "-c", SCRIPT], stdout=subprocess.PIPE, text=True)


def test_a_warm_cache_needs_none_of_the_compiler(folder):
    assert started().communicate()[0] == f"{TREE}\n\n"


def test_an_edit_to_any_file_is_seen_though_its_size_and_time_stay(folder, write):
    def edit(name, old, new):
        before = os.stat(name)
        write(name, (folder.parent / name).read_text().replace(old, new))
        os.utime(name, ns=(before.st_atime_ns, before.st_mtime_ns))

    edit("np.rules", "-> NP", "-> DP")
    assert parsed() == ["(DP the (N book))"]
    edit("words.wd", "BOOK", "LOOK")
    assert (parsed(), parsed("the looks")) == ([], ["(DP the (N look))"])
    assert (parsed("the cats"), parsed("the cats", noun="cot")) == (["(DP the (N cat))"], [])
    edit("top.rules", "ACCEPT", "REJECT")
    assert parsed("the looks") == []
    os.remove("np.rules")
    with pytest.raises(relades.NotationError, match="Cannot read np.rules"):
        parsed()


def test_a_change_to_the_compiler_starts_afresh(folder, write):
    compiler = folder.parent / write("compiler.py", "one")
    assert [cache.compiled("text", compiler, lambda n=n: n) for n in (1, 2)] == [1, 1]
    write("compiler.py", "two")
    assert cache.compiled("text", compiler, lambda: 3) == 3


def flipped(content, chance):
    at = chance.randrange(len(content))
    return content[:at] + bytes([content[at] ^ 1 << chance.randrange(8)]) + content[at + 1 :]


DAMAGE = {
    "empty": lambda *_: b"",
    "truncated": lambda content, chance, _: content[: chance.randrange(len(content))],
    "a bit flipped": lambda content, chance, _: flipped(content, chance),
    "noise": lambda content, chance, _: chance.randbytes(len(content)),
    "bare JSON": lambda *_: json.dumps({"rules": 3}).encode(),
    "JSON of another shape": lambda content, *_: content.partition(b"\n")[0] + b"\n[1, {}]",
    "another entry": lambda content, chance, others: chance.choice([o for o in others if o != content]),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_entry_is_rebuilt(folder, damage):
    chance = Random(9)
    for _ in range(10):
        sound = entries(folder)
        damaged = {name: DAMAGE[damage](content, chance, sound.values()) for name, content in sound.items()}
        for name, content in damaged.items():
            (folder / name).write_bytes(content)
        assert parsed() == [TREE]
        assert entries(folder) == sound


def test_a_cache_that_cannot_be_written_is_done_without(folder, monkeypatch):
    names = list(entries(folder))
    for name in names:
        (folder / name).unlink()
        (folder / name).mkdir()
    assert parsed() == [TREE]
    assert sorted(os.listdir(folder)) == names  # no draft is left
    monkeypatch.setenv("RELADES_CACHE", str(folder.parent / "top.rules" / "under-a-file"))
    assert parsed() == [TREE]


def test_a_full_disk_leaves_no_entry(folder, monkeypatch):
    pytest.importorskip("resource")
    monkeypatch.setenv("RELADES_CACHE", str(full := folder.parent / "full"))
    capped = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))"
    ran = subprocess.run([sys.executable, "-B", "-c", capped + SCRIPT], capture_output=True, text=True)
    assert (ran.stdout.splitlines()[0], ran.stderr, entries(full)) == (TREE, "", {})


def test_processes_that_write_at_once_read_only_whole_entries(folder, monkeypatch):
    script = """
import os, pathlib
from relades.base import cache
seen = []
for _ in range(60):  # never fresh, so that each round writes again
    cache.compiled("text", pathlib.Path("top.rules"), lambda: [os.getpid()] * 20_000, seen.append)
print(len(seen) >= 59 and all(data == data[:1] * 20_000 for data in seen))
"""
    monkeypatch.setenv("RELADES_CACHE", str(shared := folder.parent / "shared"))
    writers = [
        subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) for _ in "ab"
    ]
    assert [writer.communicate()[0] for writer in writers] == ["True\n"] * 2
    assert len(entries(shared)) == 1
    assert {process.communicate()[0].splitlines()[0] for process in [started(), started()]} == {TREE}
