"""Link Grammar's C library, called directly so that no binding's time is counted against it."""

import ctypes
import ctypes.util
from ctypes import c_char_p, c_int, c_size_t, c_void_p

from .measure import Missing

_HINT = "Link Grammar is not installed. On Debian: apt-get install link-grammar"
_FUNCTIONS = {
    "linkgrammar_get_version": (c_char_p,),
    "dictionary_create_lang": (c_void_p, c_char_p),
    "parse_options_create": (c_void_p,),
    "parse_options_set_verbosity": (None, c_void_p, c_int),
    "parse_options_set_spell_guess": (None, c_void_p, c_int),
    "parse_options_set_max_null_count": (None, c_void_p, c_int),
    "sentence_create": (c_void_p, c_char_p, c_void_p),
    "sentence_parse": (c_int, c_void_p, c_void_p),
    "sentence_delete": (None, c_void_p),
    "linkage_create": (c_void_p, c_size_t, c_void_p, c_void_p),
    "linkage_delete": (None, c_void_p),
}


class LinkGrammar:
    """Its English at its quickest: no spelling guesses, and no second try that leaves words out.

    If `persistent`, it does leave words out until it has a parse, as its own link-parser command does.
    """

    def __init__(self, persistent: bool = False) -> None:
        if not (name := ctypes.util.find_library("link-grammar")):
            raise Missing(_HINT)
        self.library = library = ctypes.CDLL(name)
        for function, (result, *arguments) in _FUNCTIONS.items():
            getattr(library, function).restype, getattr(library, function).argtypes = result, arguments
        self.version = library.linkgrammar_get_version().decode().removeprefix("link-grammar-")
        self.options = library.parse_options_create()
        library.parse_options_set_verbosity(self.options, 0)
        library.parse_options_set_spell_guess(self.options, 0)
        library.parse_options_set_max_null_count(self.options, 250 if persistent else 0)
        self.dictionary = library.dictionary_create_lang(b"en")
        if not self.dictionary:
            raise Missing(_HINT)

    def parses(self, text: str) -> bool:
        """Splits and parses a sentence, and builds its best linkage if it has one."""
        sentence = self.library.sentence_create(text.encode(), self.dictionary)
        if found := self.library.sentence_parse(sentence, self.options) > 0:
            self.library.linkage_delete(self.library.linkage_create(0, sentence, self.options))
        self.library.sentence_delete(sentence)
        return bool(found)
