"""`portfolio check`."""

from argparse import Namespace

from portfolio.checking import check_stored
from portfolio.cli.choices import chosen_table
from portfolio.cli.config import Config, read_config
from portfolio.cli.exits import Exit
from portfolio.display import amount, counted, printable
from portfolio.errors import ArgumentError, InputError
from portfolio.formats.instances import read_problem
from portfolio.formats.plan_reader import read_plan
from portfolio.measures import is_straight_line
from portfolio.summary import describe_rounding


def run(arguments: Namespace) -> int:
    plan = read_plan(arguments.plan)
    config = Config() if arguments.config is None else read_config(arguments.config)
    rounding = arguments.rounding or plan.rounding or config.rounding
    problem = read_problem(arguments.file, rounding, chosen_table(arguments, config))
    try:
        found = check_stored(problem, plan, arguments.tolerance)
    except ArgumentError as error:
        raise InputError(f"--{error.argument} {error.cause}") from None
    if found.violations:
        verdict = f"invalid ({counted(len(found.violations), 'broken rule')})"
    elif found.unassigned:
        verdict = "incomplete (its routes keep every rule)"
    else:
        verdict = "valid (every required client is served, and every rule is kept)"
    is_estimate = problem.geographic and is_straight_line(problem)
    facts = [
        ("Plan", verdict),
        ("Cost", amount(found.cost) + " (by straight lines)" * is_estimate),
        ("Rounding", describe_rounding(problem.rounding)),
        *(("Broken", violation) for violation in found.violations),
    ]
    if found.unassigned:
        clients = ", ".join(found._unassigned_names)
        facts.append(("Unserved", f"{counted(len(found.unassigned), 'client')}: {clients}"))
    if found.skipped:
        left_out = counted(len(found.skipped), "optional client")
        facts.append(("Left out", f"{left_out}, whose prizes are in the cost"))
    facts += [("Note", note) for note in found.notes]
    for label, text in facts:
        print(f"{label:<9} {printable(text)}")
    return Exit.OK if found.ok else Exit.FAILED
