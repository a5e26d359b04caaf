"""The corpus of questions that were not understood. It holds their words and nothing else."""

import logging
import os
import unicodedata
from pathlib import Path
from threading import Lock

from ..base.errors import ReladesError
from ..base.files import PathLike
from ..base.outputs import refuse_input
from ..workbench.corpus import Case, case_lines, read_corpus

MAX_BYTES = 5_000_000
_HEADING = "# Questions that were not understood.\n"


def _one_line(question: str) -> str:
    shown = (" " if unicodedata.category(c) in ("Cc", "Cf", "Cs") else c for c in question)
    return " ".join("".join(shown).split())


class QuestionLog:
    """Each question once. A file that is there already must be a corpus, and is added to."""

    def __init__(self, path: PathLike) -> None:
        refuse_input(path)
        self._path, self._lock, self._warned = Path(path), Lock(), False
        cases = read_corpus(path).cases if os.path.isfile(path) else []
        self._seen = {case.sentence for case in cases}
        try:
            self._append("")
        except OSError as error:
            raise ReladesError(f"Cannot write {path}: {error.strerror}.") from None

    def _append(self, text: str) -> None:
        with open(self._path, "ab", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
            size = os.fstat(file.fileno()).st_size
            content = (text if size else _HEADING + text).encode()
            if size + len(content) > MAX_BYTES:
                raise OSError(0, f"It has reached the limit of {MAX_BYTES // 1_000_000} MB")
            file.write(content)

    def add(self, question: str) -> None:
        """A log that is full or cannot be written is reported once, and costs nobody an answer."""
        with self._lock:
            if not (sentence := _one_line(question)) or sentence in self._seen:
                return
            try:
                self._append("\n" + "\n".join(case_lines([Case(sentence)])))
                self._seen.add(sentence)
            except OSError as error:
                if not self._warned:
                    logging.getLogger(__name__).warning("Cannot write %s: %s.", self._path, error.strerror)
                self._warned = True
