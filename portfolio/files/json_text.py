"""The one place where text becomes JSON values."""

import json
import re
from collections import Counter
from typing import Any

from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.common.limits import MAX_JSON_CONTAINERS

_OPENING = re.compile(r"\s*[{\[]")
_LARGEST_EXACT = 2**53


def is_json(text: str) -> bool:
    return _OPENING.match(text) is not None


def parse_json(path: object, text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found = dict(pairs)
        if len(found) < len(pairs):
            ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise file_error(path, None, f"an object has the key {excerpt(key)} twice")
        return found

    if text.count("{") + text.count("[") > MAX_JSON_CONTAINERS:
        cause = f"has more than the limit of {MAX_JSON_CONTAINERS:,} lists and objects"
        raise file_error(path, None, cause)
    try:
        return json.loads(text, parse_float=_number, object_pairs_hook=without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise file_error(path, error.lineno, f"not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise file_error(path, None, "the JSON is nested too deep or has a huge number") from None


def _number(text: str) -> float:
    """Some JSON writers put 3.0 for 3."""
    value = float(text)
    return int(value) if value.is_integer() and abs(value) <= _LARGEST_EXACT else value
