"""A study's summary for the terminal."""

import textwrap
from collections.abc import Sequence

from portfolio.common.display import printable, table
from portfolio.scaling.analysis.records import Chapter
from portfolio.scaling.analysis.wording import LEGEND, tables

_WIDTH = 88


def summary_text(chapters: Sequence[Chapter]) -> str:
    blocks: list[list[str]] = []
    for chapter in chapters:
        blocks.append([chapter.title, *chapter.facts])
        blocks += map(table, tables(chapter.rows))
        blocks.append([line for note in chapter.notes for line in textwrap.wrap(note, _WIDTH)])
    blocks.append(textwrap.wrap(LEGEND, _WIDTH))
    return "\n\n".join("\n".join(map(printable, block)) for block in blocks if block)
