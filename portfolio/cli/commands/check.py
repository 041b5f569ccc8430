"""`portfolio check`."""

from argparse import Namespace

from portfolio.api.checking import Check, check_stored
from portfolio.api.given_plan import as_result
from portfolio.api.problem import Problem
from portfolio.api.reading import read_problem
from portfolio.cli.choices import chosen_table, table_files
from portfolio.cli.config import Config, read_config
from portfolio.cli.exits import Exit
from portfolio.cli.plan_outputs import check_plan_outputs, chosen_tiles, save_plan, written_to
from portfolio.common.display import amount, counted, printable
from portfolio.common.errors import ArgumentError, InputError
from portfolio.plans.reader import read_plan
from portfolio.problem.measures import is_straight_line
from portfolio.writers.plan import check_writable
from portfolio.writers.summary import describe_rounding


def run(arguments: Namespace) -> int:
    plan = read_plan(arguments.plan)
    config = Config() if arguments.config is None else read_config(arguments.config)
    table = chosen_table(arguments, config)
    inputs = [
        arguments.file,
        arguments.plan,
        *filter(None, [arguments.config]),
        *table_files(table),
    ]
    check_plan_outputs(arguments.output, inputs)
    tiles = chosen_tiles(arguments, config)
    rounding = arguments.rounding or plan.rounding or config.rounding
    problem = read_problem(arguments.file, rounding, table)
    for path in arguments.output:
        check_writable(problem, path)
    try:
        found = check_stored(problem, plan, arguments.tolerance)
    except ArgumentError as error:
        raise InputError(f"--{error.argument} {error.cause}") from None

    written = []
    if arguments.output and not found.violations:
        result = as_result(problem, plan, found.notes)
        written = save_plan(result, arguments.output, tiles)
    for label, text in _facts(problem, found):
        print(f"{label:<9} {printable(text)}")
    if written:
        print(f"\n{written_to(written)}")
    elif arguments.output and found.violations:
        print("\nNothing was written. Mend the plan, or let solve mend it with --start")
    if found.violations or written != arguments.output:
        return Exit.FAILED
    return Exit.CLIENTS_UNSERVED if found.unassigned else Exit.OK


def _facts(problem: Problem, found: Check) -> list[tuple[str, str]]:
    noun = problem._noun
    if found.violations:
        verdict = f"invalid ({counted(len(found.violations), 'broken rule')})"
    elif found.unassigned:
        verdict = "incomplete (its routes keep every rule)"
    else:
        verdict = f"valid (every required {noun} is served, and every rule is kept)"
    is_estimate = problem.geographic and is_straight_line(problem)
    facts = [
        ("Plan", verdict),
        ("Cost", amount(found.cost) + " (by straight lines)" * is_estimate),
        ("Rounding", describe_rounding(problem.rounding)),
        *(("Broken", violation) for violation in found.violations),
    ]
    if found.unassigned:
        clients = ", ".join(found._unassigned_names)
        facts.append(("Unserved", f"{counted(len(found.unassigned), noun)}: {clients}"))
    if found.skipped:
        left_out = counted(len(found.skipped), f"optional {noun}")
        facts.append(("Left out", f"{left_out}, whose prizes are in the cost"))
    facts += [("Warning", note) for note in problem._notes]
    return facts + [("Note", note) for note in found.notes]
