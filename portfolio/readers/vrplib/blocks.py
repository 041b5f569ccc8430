"""VRPLIB's syntax: a file is a series of blocks, each a key with a value or a section of numbers.

The vrplib package cannot serve here: it drops node ids, so that rows out of order are misread,
misreads wrapped matrices, knows no line numbers and accepts any key. The tests compare with it.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from portfolio.common.errors import InputError, excerpt, file_error
from portfolio.common.limits import MAX_DIMENSIONS, MAX_NODES

Floats = NDArray[np.float64]

# Trying a pattern at each of many blank lines is slow, so these match a run of them whole.
_BLANK_LINES = r"\s{8,}(?=\n)"
# A line that begins with a word, unless the word is one of a matrix's numbers.
_HEADER = re.compile(
    rf"\n(?!\d)(?:{_BLANK_LINES}|[^\S\n]*(?!(?:inf|infinity|nan)\b)([a-z]\w*)[^\S\n]*([:=]?))", re.I
)
_COMMENT = re.compile(rf"\n(?:({_BLANK_LINES})|[^\S\n]*#.*)")
_SPACE = re.compile(r"\s")
_FILLED_LINE = re.compile(r"\s*+(.+)")
_CHUNK = 2**20

# The columns that a row lists, as offsets from the diagonal. The column-wise layouts of one
# triangle are the row-wise layouts of the other.
_TRIANGLES = {
    "LOWER_ROW": ("lower", 1),
    "LOWER_DIAG_ROW": ("lower", 0),
    "UPPER_ROW": ("upper", 1),
    "UPPER_DIAG_ROW": ("upper", 0),
    "LOWER_COL": ("upper", 1),
    "LOWER_DIAG_COL": ("upper", 0),
    "UPPER_COL": ("lower", 1),
    "UPPER_DIAG_COL": ("lower", 0),
}
MATRIX_LAYOUTS = ("FULL_MATRIX", *_TRIANGLES)


@dataclass(frozen=True)
class Block:
    path: str
    line: int
    name: str
    body: str  # from just after the name up to the next block

    def error(self, cause: str, line: int | None = None) -> InputError:
        return file_error(self.path, line or self.line, f"{self.name}: {cause}")

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that holds anything, with its number."""
        line, start = self.line, 0
        for found in _FILLED_LINE.finditer(self.body.rstrip()):
            line += self.body.count("\n", start, found.start(1))
            start = found.end()
            yield line, found[1]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The words of each such line. The longest row lists a vehicle and all its clients."""
        for line, text in self.lines():
            words = text.split(maxsplit=MAX_NODES + 1)
            if len(words) > MAX_NODES + 1:
                raise self.error(f"a row has more than the limit of {MAX_NODES:,} values", line)
            yield line, words

    def text(self) -> str:
        """The value of a key."""
        for line, words in self.rows():
            if line > self.line:
                raise self.error(f"{excerpt(' '.join(words))} belongs to no section", line)
        return self.body.strip().strip('"')

    def number(self) -> float:
        value = self.parse(self.text(), self.line)
        return int(value) if value.is_integer() else value

    def one_or_more(self) -> float | list[float]:
        """The value of a key that has a number for each load dimension."""
        words = self.text().split()
        return [self.parse(word, self.line) for word in words] if words[1:] else self.number()

    def parse(self, word: str, line: int) -> float:
        try:
            return float(word)
        except ValueError:
            hint = "; write 1234.5, with spaces between numbers" if "," in word else ""
            raise self.error(f"{excerpt(word)} is not a number{hint}", line) from None

    def node(self, number: float, nodes: int, line: int | None = None) -> int:
        """The file counts nodes from 1, and a problem from 0."""
        if not (number.is_integer() and 1 <= number <= nodes):
            raise self.error(f"node {number:.15g} is not among 1 to DIMENSION {nodes}", line)
        return int(number) - 1

    def numbers(self, most: int) -> Floats:
        """Every number of a section, however its lines are wrapped."""
        parts, count = [np.empty(0)], 0
        for start, chunk in self._chunks():
            if count > most:
                raise self.error(f"has more than the {most:,} numbers that DIMENSION allows")
            try:
                parts.append(np.array(chunk.split(), dtype=np.float64))
            except ValueError:
                for line, words in self._from(start, chunk):
                    for word in words:
                        self.parse(word, line)
                raise
            count += len(parts[-1])
        return np.concatenate(parts)

    def _chunks(self) -> Iterator[tuple[int, str]]:
        """A word takes many times the memory of its number, so few are made at once."""
        start = 0
        while start < len(self.body):
            space = _SPACE.search(self.body, start + _CHUNK)
            end = space.end() if space else len(self.body)
            if not self.body[start:end].isspace():
                yield start, self.body[start:end]
            start = end

    def _from(self, start: int, chunk: str) -> Iterator[tuple[int, list[str]]]:
        first = self.line + self.body.count("\n", 0, start)
        return enumerate(map(str.split, chunk.split("\n")), first)

    def table(self, nodes: int, columns: int | None) -> Floats:
        """A section of one row for each node, put in the order of the node ids.

        Without `columns`, the first row sets their number, one for each load dimension.
        """
        columns = columns or self.width()
        if columns > MAX_DIMENSIONS:
            raise self.error(f"{columns:,} load dimensions are past the limit of {MAX_DIMENSIONS}")
        return np.array(self.numbered_rows("node", "DIMENSION", nodes, columns))

    def width(self) -> int:
        """How many values follow the id in the first row; 1 at least."""
        return next((max(len(words) - 1, 1) for _, words in self.rows()), 1)

    def numbered_rows(
        self, noun: str, key: str, count: int, columns: int | None
    ) -> list[list[float]]:
        """The values of rows 1 to `count`, which `key` states. None allows any number of them."""
        rows: dict[int, list[float]] = {}
        for line, words in self.rows():
            number, *values = (self.parse(word, line) for word in words)
            if columns is not None and len(values) != columns:
                wanted = f"{columns + 1} numbers, the {noun} first"
                raise self.error(f"a row needs {wanted}, but this one has {len(words)}", line)
            if not (number.is_integer() and 1 <= number <= count):
                raise self.error(f"{noun} {words[0][:40]} is not among 1 to {key} {count}", line)
            if number in rows:
                raise self.error(f"{noun} {number:.15g} is listed twice", line)
            rows[int(number)] = values
        if len(rows) < count:
            missing = next(number for number in range(1, count + 1) if number not in rows)
            raise self.error(f"has {len(rows)} rows for {key} {count}; {noun} {missing} has none")
        return [rows[number] for number in range(1, count + 1)]

    def matrix(self, nodes: int, layout: str) -> Floats:
        side, gap = _TRIANGLES.get(layout, ("full", 0))
        wanted = nodes * nodes if side == "full" else nodes * (nodes + 1) // 2 - gap * nodes
        numbers = self.numbers(wanted)
        if len(numbers) != wanted:
            needs = f"a {layout} of DIMENSION {nodes} needs {wanted:,}"
            raise self.error(f"has {len(numbers):,} numbers, but {needs}")
        if side == "full":
            return numbers.reshape(nodes, nodes)
        matrix = np.zeros((nodes, nodes))
        matrix[_listed(nodes, layout)] = matrix.T[_listed(nodes, layout)] = numbers
        return matrix

    def line_of_row(self, row: int) -> int:
        """Where a table has the row of a node or a vehicle, counted from 0."""
        return next(line for line, words in self.rows() if float(words[0]) == row + 1)

    def line_of_entry(self, nodes: int, layout: str, row: int, column: int) -> int:
        """Where a matrix has an entry."""
        listed = _listed(nodes, layout)
        if not listed[row, column]:
            row, column = column, row
        before = int(listed[:row].sum() + listed[row, :column].sum())
        for start, chunk in self._chunks():
            for line, words in self._from(start, chunk):
                before -= len(words)
                if before < 0:
                    return line
        return self.line


def _listed(nodes: int, layout: str) -> NDArray[np.bool_]:
    if layout not in _TRIANGLES:
        return np.ones((nodes, nodes), dtype=bool)
    side, gap = _TRIANGLES[layout]
    lower = np.tri(nodes, k=-gap, dtype=bool)
    return lower if side == "lower" else lower.T


def split_blocks(path: str, text: str) -> Iterator[Block]:
    text = "\n" + text  # so that the first line begins like any other
    if "#" in text:
        text = _COMMENT.sub(r"\n\1", text)
    headers = (found for found in _HEADER.finditer(text) if found[1])
    header = next(headers, None)
    opening = text[: header.start()] if header else text
    if stray := opening.lstrip():
        line = opening.count("\n") - stray.count("\n")
        found = excerpt(stray.partition("\n")[0])
        raise file_error(
            path, line, f"{found} begins neither a VRPLIB nor a Solomon or Li and Lim instance"
        )
    line = opening.count("\n") + 1
    while header:
        following = next(headers, None)
        body = text[header.end() : following.start() if following else None]
        yield Block(path, line, header[1].upper(), body)
        line += body.count("\n") + 1
        header = following
