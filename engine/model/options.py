"""Between visits, the options that they make up, and the requests that those serve."""

from collections.abc import Iterable

from engine.model.constants import NOWHERE
from engine.model.model import Model


def requests_among(model: Model, visits: Iterable[int]) -> list[int]:
    """Each once, in the order of their first visits."""
    if model.visits.are_requests:
        return list(visits)
    requests = model.visits.request[list(visits)]
    return list(dict.fromkeys(requests[requests != NOWHERE].tolist()))


def leads_of(model: Model, requests: Iterable[int]) -> list[int]:
    """Of all their options."""
    leads = []
    for lead in requests:
        while lead != NOWHERE:
            leads.append(lead)
            lead = int(model.visits.next_option[lead])
    return leads


def visits_of(model: Model, requests: Iterable[int]) -> list[int]:
    if model.visits.are_requests:
        return list(requests)
    options = ((lead, int(model.visits.sequel[lead])) for lead in leads_of(model, requests))
    return [visit for option in options for visit in option if visit != NOWHERE]
