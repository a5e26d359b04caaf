"""Opens a file of any size as text."""

import codecs
import io
from typing import BinaryIO, TextIO

from ..errors import ReladesError
from ..files import marked_encoding
from .report import ImportReport


def _decodes(file: BinaryIO, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    file.seek(0)
    try:
        while block := file.read(1 << 20):
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def as_text(file: BinaryIO, report: ImportReport) -> TextIO:
    """The file in the encoding that it marks or proves, or else in Windows-1252, which is reported."""
    file.seek(0)
    marked = marked_encoding(file.read(200))
    encoding = next(
        (name for name in ([marked] if marked else ["utf-8", "cp1252"]) if _decodes(file, name)), None
    )
    if encoding is None:
        raise ReladesError(
            f"{report.file} is not text in an encoding that relades can tell. Save it as UTF-8."
        )
    if encoding == "cp1252":
        report.note("It is not UTF-8, and was read as Windows-1252.")
    file.seek(0)
    return io.TextIOWrapper(file, encoding, newline="")
