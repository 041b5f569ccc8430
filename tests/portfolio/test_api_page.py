"""The API reference is made from the docstrings, so they must exist and it must be current."""

import inspect

import pytest

import portfolio as pf
from docs.api_page import PAGE, docstring, page, public_members


def test_the_page_is_current():
    assert PAGE.read_text(encoding="utf-8") == page(), "run python -m docs.api_page"


@pytest.mark.parametrize("name", sorted(set(pf.__all__) - {"__version__"}))
def test_a_public_name_and_its_methods_have_docstrings(name):
    thing = getattr(pf, name)
    members = public_members(thing).values() if inspect.isclass(thing) else ()
    methods = filter(inspect.isfunction, members)
    assert [each.__name__ for each in (thing, *methods) if not docstring(each)] == []
