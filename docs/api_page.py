"""Writes api.md from the docstrings of the public names: `python -m docs.api_page`."""

import dataclasses
import inspect
import re
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import portfolio as pf

PAGE = Path(__file__).with_name("api.md")

_INTRODUCTION = """\
# API reference

The names in `portfolio.__all__`, from their docstrings. [Python](python.md) shows them at work.
`python -m docs.api_page` writes this page, so edit the docstrings and run it again."""
_WIDTH = 100
_SECTION = re.compile(r"^(Args|Raises):\n((?: .*\n?)+)", re.MULTILINE)
_SECTION_HEADS = {"Args": ("argument", "meaning"), "Raises": ("error", "when")}


def page() -> str:
    groups: dict[str, list[Any]] = {
        title: [] for title in ("Functions", "Classes", "Strategies", "Errors")
    }
    for name in sorted(set(pf.__all__) - {"__version__"}, key=str.lower):
        groups[_group(getattr(pf, name))].append(getattr(pf, name))
    groups["Parts of results"] = [*_parts(pf.Result), *_parts(pf.Study)]
    contents = [(title, ", ".join(map(_link, members))) for title, members in groups.items()]
    blocks = [_INTRODUCTION, _table(("kind", "names"), contents)]
    for title, members in groups.items():
        blocks += [f"## {title}", *(block for each in members for block in _entry(each))]
    return "\n\n".join(filter(None, blocks)) + "\n"


def public_members(owner: type) -> dict[str, Any]:
    """Its methods and properties, less those that another public class or Python documents."""
    public = [getattr(pf, name) for name in pf.__all__]
    bases = [
        base
        for base in owner.__mro__
        if base is owner or (base.__module__.startswith("portfolio.") and base not in public)
    ]
    return {
        name: member
        for base in bases
        for name, member in vars(base).items()
        if not name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property))
    }


def _group(thing: Any) -> str:
    if not inspect.isclass(thing):
        return "Functions"
    if issubclass(thing, BaseException):
        return "Errors"
    return "Strategies" if issubclass(thing, pf.Strategy) else "Classes"


def _heading(thing: Any) -> str:
    """`check` and `Check` need different anchors."""
    return thing.__name__ if inspect.isclass(thing) else f"pf.{thing.__name__}"


def _link(thing: Any) -> str:
    return f"[{thing.__name__}](#{_heading(thing).replace('.', '').lower()})"


def _parts(record: type) -> Iterator[type]:
    """The records that its public fields hold, which users read but never import."""
    for field in _public_fields(record):
        for kind in (field.type, *typing.get_args(field.type)):
            if isinstance(kind, type) and dataclasses.is_dataclass(kind):
                yield from (kind, *_parts(kind))


def _entry(thing: Any) -> Iterator[str]:
    yield f"### {_heading(thing)}"
    # Users make these; the other classes they are given.
    is_made = thing in (pf.Problem, pf.Portfolio) or thing.__module__ == pf.Client.__module__
    is_made |= _group(thing) in ("Functions", "Strategies")
    if is_made:
        yield _signature(f"pf.{thing.__name__}", thing)
    yield _prose(thing)
    if not inspect.isclass(thing):
        return
    if issubclass(thing, pf.Strategy):
        yield _table(("parameter", "meaning"), _parameters(thing))
    members = public_members(thing)
    attributes = [] if is_made else list(_declared_fields(thing))
    attributes += [
        (f"`{name}`", inspect.getdoc(each) or "")
        for name, each in members.items()
        if isinstance(each, property)
    ]
    yield _table(("attribute", "meaning"), attributes)
    for name, method in members.items():
        if inspect.isfunction(method):
            yield from (f"#### {thing.__name__}.{name}", _signature(name, method), _prose(method))


def _signature(name: str, function: Any) -> str:
    """Without annotations, which name internal modules and differ between Python versions."""
    given = inspect.signature(function).parameters.values()
    bare = [each.replace(annotation=each.empty) for each in given if each.name != "self"]
    lines = [""]
    for word in f"{name}{inspect.Signature(bare)}".split():
        if len(lines[-1]) + len(word) > _WIDTH:
            lines.append("    ")
        lines[-1] += f"{word} "
    return "\n".join(["```", *map(str.rstrip, lines), "```"])


def _prose(thing: Any) -> str:
    def as_table(section: re.Match[str]) -> str:
        entries = re.findall(r"^ {4}(\w+): (.*(?:\n {5}.*)*)", section[2], re.MULTILINE)
        rows = [(f"`{name}`", text) for name, text in entries]
        return _table(_SECTION_HEADS[section[1]], rows) + "\n"

    return _SECTION.sub(as_table, docstring(thing)).rstrip()


def docstring(thing: Any) -> str:
    """Empty where there is only the signature that `dataclass` puts in its place."""
    text = inspect.cleandoc(thing.__doc__ or "")
    return "" if text.startswith(f"{thing.__name__}(") else text


def _parameters(strategy: type) -> list[tuple[str, str]]:
    """Those that all strategies share are listed once, under `Strategy`."""
    shared = () if strategy is pf.Strategy else dataclasses.fields(pf.Strategy)
    own = (each for each in _public_fields(strategy) if each not in shared)
    return [(f"`{each.name}`", each.metadata.get("meaning", "")) for each in own]


def _declared_fields(record: type) -> Iterator[tuple[str, str]]:
    """Each with its type as the source writes it, and the comment behind it."""
    for field in _public_fields(record):
        home = next(base for base in record.__mro__ if field.name in inspect.get_annotations(base))
        pattern = rf"^    ({field.name}: [^=#\n]*)[^#\n]*#?(.*)"
        declaration, comment = re.findall(pattern, inspect.getsource(home), re.MULTILINE)[0]
        yield f"`{declaration.strip()}`", comment


def _public_fields(record: type) -> list[dataclasses.Field[Any]]:
    fields = dataclasses.fields(record) if dataclasses.is_dataclass(record) else ()
    return [each for each in fields if not each.name.startswith("_")]


def _table(head: tuple[str, str], rows: list[tuple[str, str]]) -> str:
    """Where no name has a meaning, a list of the names says as much."""
    if not any(text for _, text in rows):
        return f"{head[0].title()}s: {', '.join(name for name, _ in rows)}." if rows else ""
    cells = [[" ".join(each.split()).replace("|", r"\|") for each in row] for row in (head, *rows)]
    first, *others = (f"| {' | '.join(row)} |" for row in cells)
    return "\n".join([first, "|---|---|", *others])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
