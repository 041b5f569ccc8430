"""Text without what does not matter in it: letter case, accents and punctuation."""

import re
import unicodedata

LONGEST_HEADER = 200

_WORD = re.compile(r"[^\W_]+")


def unaccented(text: str) -> str:
    """In lower case too."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(each for each in letters if not unicodedata.combining(each))


def words(header: str) -> list[str]:
    return _WORD.findall(unaccented(header[:LONGEST_HEADER]))


def key(header: str) -> str:
    return "".join(words(header))


def folded(text: str) -> str:
    """The same for names that differ only in letter case or spacing."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())
