"""What our HTML pages share: their colours, and the one way in for a user's text."""

from html import escape

from portfolio.common.display import printable

THEME = """
:root { color-scheme: light dark; --ink: #1c2128; --faint: #59636e; --rule: #d8dee4; --paper: #fff }
@media screen and (prefers-color-scheme: dark) {
  :root { --ink: #e6edf3; --faint: #9ea7b3; --rule: #39414b; --paper: #14181d }
}
"""


def safe(text: str) -> str:
    """Text that stays text, in an element or in a quoted attribute."""
    return escape(text if text.isprintable() else printable(text))
