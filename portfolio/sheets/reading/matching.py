"""Which order each row of a sheet is. Rows shift from day to day, so the content comes first."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from portfolio.sheets import headers
from portfolio.sheets.cells import cell_text
from portfolio.sheets.orders import AXES, GOODS, ID, Orders
from portfolio.sheets.reading.lines import Line, as_number
from portfolio.sheets.reading.normal_forms import Ids, Values

Content = tuple[str, ...]  # a key for each column of the table


@dataclass(frozen=True)
class Matches:
    nodes: dict[Line, int]  # without the lines whose order the problem does not have
    doubts: dict[Line, Sequence[int]]  # lines that were given one of these nodes by a guess
    altered: list[Line]  # they say something else of their order than the table does
    nameless: list[Line]  # they say nothing of any order


def lines_of(orders: Orders) -> dict[int, Line]:
    """By node, the line that a sheet has for each order."""
    names = [*map(headers.folded, orders.headers), orders.position_header or ""]
    lines = {}
    for node, position in orders.positions.items():
        texts = (cell_text(cell).strip() for cell in (*orders.cells[node], position))
        kind = headers.DELIVERY if node in orders.pickup_of else headers.ORDER
        lines[node] = Line(position, {**dict(zip(names, texts, strict=True)), headers.KIND: kind})
    return lines


def match(orders: Orders, lines: Sequence[Line]) -> Matches:
    """A shipment's two lines may say the same. Where they have no kind, the first is its pickup."""
    if not orders.pickup_of:
        return _Matcher(orders, lines).matches()
    firsts = _among(orders, [each for each in lines if each.kind != headers.DELIVERY], False)
    pickups, seen, seconds = set(orders.pickup_of.values()), set(), []
    for line in lines:
        node = firsts.nodes.get(line)
        is_open = line.kind not in (headers.PICKUP, headers.ORDER)
        if is_open and (node is None or (node in pickups and node in seen)):
            seconds.append(line)
        seen.add(node)
    lasts = _among(orders, seconds, True)
    doubts = {line: nodes for line, nodes in firsts.doubts.items() if line not in lasts.nodes}
    return Matches(
        nodes=firsts.nodes | lasts.nodes,
        doubts=doubts | lasts.doubts,
        altered=[*(each for each in firsts.altered if each not in lasts.nodes), *lasts.altered],
        nameless=[*firsts.nameless, *lasts.nameless],
    )


def _among(orders: Orders, lines: Sequence[Line], are_deliveries: bool) -> Matches:
    positions = {
        node: position
        for node, position in orders.positions.items()
        if (node in orders.pickup_of) == are_deliveries
    }
    return _Matcher(replace(orders, positions=positions), lines).matches()


class _Matcher:
    def __init__(self, orders: Orders, lines: Sequence[Line]) -> None:
        self.orders = orders
        self.id = orders.columns.get(ID)
        self.meaningful = sorted(set(orders.columns.values()))
        names = [headers.folded(header) for header in orders.headers]
        texts = {
            node: [cell_text(cell).strip() for cell in orders.cells[node]]
            for node in orders.positions
        }
        filled = set().union(*(line.cells for line in lines))
        if self.id is not None and names[self.id] not in filled and headers.CLIENT not in names:
            names[self.id] = headers.CLIENT
        self.shared = [column for column, name in enumerate(names) if name in filled]
        readers = [
            (Ids if column == self.id else Values)(row[column] for row in texts.values())
            for column in range(len(names))
        ]
        self.contents: dict[int, Content] = {
            node: tuple(
                text if column == self.id else readers[column].key(text)
                for column, text in enumerate(row)
            )
            for node, row in texts.items()
        }
        self.said: dict[Line, Content] = {
            line: tuple(
                each.key(line.text(name)) for each, name in zip(readers, names, strict=True)
            )
            for line in lines
        }
        self.positions = {line: as_number(line.text(orders.position_header)) for line in lines}
        self.free = dict.fromkeys(sorted(orders.positions, key=orders.positions.__getitem__))
        self.nodes: dict[Line, int] = {}
        self.doubts: dict[Line, Sequence[int]] = {}

    def matches(self) -> Matches:
        originals, copies = self._without_copies()
        named = [line for line in originals if self.id is not None and self.said[line][self.id]]
        unnamed = [line for line in originals if self.id is None or not self.said[line][self.id]]
        described = [line for line in unnamed if any(self._part(self.said[line], self.meaningful))]
        place = self._columns(AXES)
        self._match_all(named, self._columns([ID]), place, without=None)
        self._match_all(described, place, place, without=self.id)
        blank = set(unnamed).difference(described)
        self._match_by_position(blank)
        self._match_second_mentions(named)
        self.nodes |= {
            copy: self.nodes[line] for copy, line in copies.items() if line in self.nodes
        }
        return Matches(
            nodes=self.nodes,
            doubts=self.doubts,
            altered=[line for line in self.said if self._is_altered(line)],
            nameless=[line for line in unnamed if line in blank and self.positions[line] is None],
        )

    def _without_copies(self) -> tuple[list[Line], dict[Line, Line]]:
        """A row that was copied is a second visit to its order, and not a similar order."""
        firsts: dict[tuple[float | None, Content], Line] = {}
        originals, copies = [], {}
        for line, said in self.said.items():
            first = firsts.setdefault((self.positions[line], said), line)
            if first is line or self.positions[line] is None:
                originals.append(line)
            else:
                copies[line] = first
        return sorted(originals, key=lambda line: self.positions[line] or 0), copies

    def _columns(self, meanings: Collection[str]) -> list[int]:
        columns = (self.orders.columns.get(meaning) for meaning in meanings)
        return [column for column in columns if column is not None and column in self.shared]

    def _match_all(
        self, lines: list[Line], name: list[int], place: list[int], without: int | None
    ) -> None:
        """From all cells down to `name`, the columns that say who the client is."""
        everything = [column for column in self.shared if column != without]
        goods = self._columns([GOODS])
        steps = [everything, [column for column in everything if column in self.meaningful]]
        if name:
            steps += [name + place + goods, name + goods]
        for columns in steps:
            self._match_on(lines, columns)
        if name:
            # Other goods are another order, unless the client has only one, then and now.
            orders = Counter(self._part(each, name) for each in self.contents.values())
            mentions = Counter(self._part(self.said[line], name) for line in lines)
            loose = [
                line
                for line in lines
                if not any(self._part(self.said[line], goods))
                or orders[key := self._part(self.said[line], name)] == mentions[key] == 1
            ]
            self._match_on(loose, name)

    def _match_on(self, lines: list[Line], columns: list[int]) -> None:
        seekers = defaultdict(list)
        for line in lines:
            if line not in self.nodes:
                seekers[self._part(self.said[line], columns)].append(line)
        candidates = defaultdict(list)
        for node in self.free if seekers else ():
            candidates[self._part(self.contents[node], columns)].append(node)
        for key in seekers.keys() & candidates.keys():
            self._pair(seekers[key], candidates[key])

    def _pair(self, lines: list[Line], nodes: list[int]) -> None:
        at = {float(self.orders.positions[node]): node for node in nodes}
        positions = [each for line in lines if (each := self.positions[line]) in at]
        if len(set(positions)) == len(lines):
            nodes = [at[each] for each in positions if each is not None]
        elif not self._are_alike([self.contents[node] for node in nodes]) or (
            len(lines) > len(nodes) and not self._are_alike([self.said[line] for line in lines])
        ):
            self.doubts |= dict.fromkeys(lines, nodes)
        for line, node in zip(lines, nodes, strict=False):
            self.nodes[line] = node
            del self.free[node]

    def _match_by_position(self, lines: Collection[Line]) -> None:
        at: dict[float | None, int] = {each: node for node, each in self.orders.positions.items()}
        self.nodes |= {
            line: at[self.positions[line]] for line in lines if self.positions[line] in at
        }

    def _match_second_mentions(self, lines: list[Line]) -> None:
        """Without a row to tell copies by, they show as mentions for which no order is left."""
        found = {self.said[line]: self.nodes[line] for line in lines if line in self.nodes}
        for line in lines:
            if self.positions[line] is None and self.said[line] in found:
                self.nodes.setdefault(line, found[self.said[line]])

    def _is_altered(self, line: Line) -> bool:
        if line not in self.nodes:
            return False
        said, content = self.said[line], self.contents[self.nodes[line]]
        return any(said[column] not in ("", content[column]) for column in self.meaningful)

    def _are_alike(self, contents: Sequence[Content]) -> bool:
        return len({self._part(each, self.meaningful) for each in contents}) == 1

    @staticmethod
    def _part(content: Content, columns: Sequence[int]) -> Content:
        return tuple([content[column] for column in columns])
