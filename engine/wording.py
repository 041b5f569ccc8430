"""How messages name things: in the user's own ids and times. No rule depends on it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Wording:
    ids: tuple[int | str, ...] | None = None  # by node; None: nodes go by their numbers
    dimensions: tuple[str, ...] = ()  # of load; may be empty
    goods: tuple[str, ...] = ()  # by type; may be empty
    has_clock: bool = False  # times are minutes since midnight, and are shown as 09:25

    def node(self, node: int) -> str:
        return str(node if self.ids is None else self.ids[node])

    def time(self, value: float) -> str:
        if not (self.has_clock and 0 <= value < 1e9):
            return f"{value:.12g}"
        minutes, seconds = divmod(round(value * 60), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
