"""`portfolio check`."""

from argparse import Namespace

from portfolio.checking import check
from portfolio.cli.exits import Exit
from portfolio.display import amount, counted, printable
from portfolio.formats.instances import read
from portfolio.summary import describe_rounding


def run(arguments: Namespace) -> int:
    problem = read(arguments.file, rounding=arguments.rounding)
    found = check(problem, arguments.plan)
    if found.violations:
        verdict = f"invalid ({counted(len(found.violations), 'broken rule')})"
    elif found.unassigned:
        verdict = "incomplete (its routes keep every rule)"
    else:
        verdict = "valid (every client is served, and every rule is kept)"
    facts = [
        ("Plan", verdict),
        ("Cost", amount(found.cost)),
        ("Rounding", describe_rounding(problem.rounding)),
        *(("Broken", violation) for violation in found.violations),
    ]
    if found.unassigned:
        clients = ", ".join(map(str, found.unassigned))
        facts.append(("Unserved", f"{counted(len(found.unassigned), 'client')}: {clients}"))
    facts += [("Note", note) for note in found.notes]
    for label, text in facts:
        print(f"{label:<9} {printable(text)}")
    return Exit.OK if found.ok else Exit.FAILED
