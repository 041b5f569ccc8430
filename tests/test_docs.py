"""Every file, link, anchor, flag and code name that the README and the docs mention exists."""

import ast
import builtins
import contextlib
import inspect
import io
import keyword
import pkgutil
import re
from functools import cache
from pathlib import Path

import pytest

import portfolio as pf
from benchmarks.variants import VARIANTS
from portfolio.cli.arguments import parse_arguments
from portfolio.readers.vrplib.distances import METRICS

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
PACKAGES = ("portfolio", "cluster", "strategies", "engine", "benchmarks")
FOLDERS = (*PACKAGES, "tests", "examples", "docs", ".ci")
# What the docs' examples call an object of each class.
EXAMPLES = {"result": pf.Result, "problem": pf.Problem, "study": pf.Study, "state": pf.State}
# Words in code type that are the user's, a data set's or another program's.
NOT_OURS = """
    cvrp cvrp_xxl dtp dtp_100 dtp_1000 hfvrp mdvrptw pcvrptw sdvrptw solomon vrptw
    gvrp mtvrptwr vrpb
    NUMBA_BOUNDSCHECK NUMBA_CACHE_DIR NUMBA_DISABLE_JIT PATH REQUIRE_CHROMIUM
    chromium max_penalty timedelta
    Kg cp1250 cluster.py engine.py
"""

BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
FLAG = re.compile(r"(?<![\w-])--[a-z][\w-]*")


@cache
def sources():
    return [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]


@cache
def vocabulary():
    """The names that our code defines, and its texts. Comments and docstrings do not count."""
    names = {part for path in sources() for part in path.relative_to(ROOT).with_suffix("").parts}
    for path in sources():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            match node:
                case ast.FunctionDef(name=name) | ast.ClassDef(name=name) | ast.arg(arg=name):
                    names.add(name)
                case ast.Name(id=name, ctx=ast.Store()) | ast.Attribute(attr=name, ctx=ast.Store()):
                    names.add(name)
                case ast.Constant(value=str(name)):
                    names.add(name)
    return names | METRICS.keys()


@cache
def flags_of(command):
    with contextlib.redirect_stdout(io.StringIO()) as usage, pytest.raises(SystemExit) as ending:
        parse_arguments([command, "--help"])
    return set(FLAG.findall(usage.getvalue())) if ending.value.code == 0 else None


def prose(text):
    return BLOCK.sub("", text)


def spans(text):
    return [" ".join(each.split()) for each in re.findall(r"`([^`]+)`", prose(text))]


def code(text):
    """Each span, and each line of a block."""
    blocks = "".join(body for _, body in BLOCK.findall(text))
    return spans(text) + [line.strip() for line in blocks.replace("\\\n", " ").splitlines()]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page.read_text(encoding="utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def broken_links(text, page):
    for link in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(text)):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not target.exists() or (anchor and anchor not in anchors(target)):
            yield link


def missing_files(text):
    for word in re.findall(r"[\w.*/-]+", " ".join(code(text))):
        if "/" in word and word.partition("/")[0] in FOLDERS:
            if not any(ROOT.glob(word.rstrip("/"))):
                yield word
        elif word.endswith(".py") and not any(path.match(word) for path in sources()):
            yield word


def missing_modules(text):
    """In a table whose first column is headed "module"."""
    for table in re.findall(r"^\| module \|.*\n(?:\|.*\n)+", text, re.MULTILINE):
        for name in spans(" ".join(row.split("|")[1] for row in table.splitlines())):
            stem = name.removesuffix(".py").replace(".", "/").rstrip("/")
            if not any(each.match(f"{stem}.py") or each.parent.match(stem) for each in sources()):
                yield name


def missing_commands_and_flags(text):
    for line in code(text):
        used = set(FLAG.findall(line))
        if found := re.search(r"(?:^|-- +)portfolio ([a-z]+)(.*)", line):
            known = flags_of(found[1])
            yield from [found[1]] if known is None else set(FLAG.findall(found[2])) - known
        elif found := re.match(rf"python -m ((?:{'|'.join(FOLDERS)})[\w.]*)", line):
            path = ROOT / found[1].replace(".", "/")
            if not (path.with_suffix(".py").exists() or (path / "__main__.py").exists()):
                yield found[1]
            yield from used - vocabulary()
        elif found := re.match(r"make ([\w-]+)", line):
            if f"\n{found[1]}:" not in (ROOT / "Makefile").read_text():
                yield found[1]
        elif line.startswith("--"):
            yield from used - vocabulary() - {"--help"}
        elif re.fullmatch(r"(no|only)-[a-z-]+", line) and line not in VARIANTS:
            yield line


def has_member(owner, name):
    declared = {name for base in inspect.getmro(owner) for name in inspect.get_annotations(base)}
    return hasattr(owner, name) or name in declared or f"self.{name} =" in inspect.getsource(owner)


def missing_dotted_names(text):
    for dotted in re.findall(r"(?<![\w./-])\w+(?:\.\w+)+(?![\w/-])", " ".join(code(text))):
        first, second, *_ = dotted.split(".")
        if re.search(r"\.(py|html|json|csv|toml|sol|xlsx)$", dotted):
            continue
        if first in (*PACKAGES, "pf"):
            try:
                pkgutil.resolve_name(re.sub(r"^pf\.", "portfolio:", dotted))
            except (ImportError, AttributeError):
                yield dotted
        elif first in pf.__all__ or first in EXAMPLES:
            owner = EXAMPLES.get(first) or getattr(pf, first)
            if not has_member(owner, second):
                yield dotted


def missing_names(text):
    for span in spans(text):
        found = re.fullmatch(r"[@.]?([A-Za-z]\w*)(\(.*\)|=\S+)?", span)
        if found and not (keyword.iskeyword(found[1]) or hasattr(builtins, found[1])):
            name = found[1]
            if not {name, f".{name}", name.removesuffix("_SECTION")} & vocabulary():
                yield name


def missing_keywords(text):
    for language, body in BLOCK.findall(text):
        for call in ast.walk(ast.parse(inspect.cleandoc(f"\n{body}") * (language == "python"))):
            match call:
                case ast.Call(func=ast.Attribute(value=ast.Name(id="pf"), attr=name)):
                    known = inspect.signature(getattr(pf, name)).parameters
                    yield from {each.arg for each in call.keywords} - {None, *known}


def faults(text, page):
    finders = (
        missing_files,
        missing_modules,
        missing_commands_and_flags,
        missing_dotted_names,
        missing_names,
        missing_keywords,
    )
    found = {*broken_links(text, page), *(each for find in finders for each in find(text))}
    if page.name == "tables.md":  # where a plain word in code type is a header or a cell
        found = {each for each in found if not each.isalnum()}
    return sorted(found - set(NOT_OURS.split()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_all_that_a_page_mentions_exists(page):
    assert faults(page.read_text(encoding="utf-8"), page) == []


def test_the_readme_links_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    pages = [page.relative_to(ROOT).as_posix() for page in PAGES[1:]]
    assert [page for page in pages if f"]({page})" not in readme] == []


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("[a](docs/gone.md)", "docs/gone.md"),
        ("[a](docs/python.md#gone)", "docs/python.md#gone"),
        ("[a](#gone)", "#gone"),
        ("`engine/gone.py`", "engine/gone.py"),
        ("`gone_*.py`", "gone_*.py"),
        ("| module | verbs |\n|---|---|\n| `work_limit` | |\n", "work_limit"),
        ("`portfolio.Gone`", "portfolio.Gone"),
        ("`engine.gone.State`", "engine.gone.State"),
        ("`pf.gone(problem)`", "pf.gone"),
        ("`result.gone`", "result.gone"),
        ("`Problem.gone`", "Problem.gone"),
        ("`GoneClass`", "GoneClass"),
        ("`gone_function(state)`", "gone_function"),
        ("`@gone_decorator`", "gone_decorator"),
        ("`--gone N`", "--gone"),
        ("`portfolio gone`", "gone"),
        ("`make gone`", "gone"),
        ("`only-gone`", "only-gone"),
        ("```sh\nportfolio check a b \\\n  --time-limit 3\n```", "--time-limit"),
        ("```sh\npython -m benchmarks.gone\n```", "benchmarks.gone"),
        ("```python\npf.solve(problem, gone=1)\n```", "gone"),
    ],
)
def test_what_is_gone_is_found(text, fault):
    assert faults(text, PAGES[0]) == [fault]
