"""`portfolio generate`."""

from argparse import Namespace

from portfolio.cli.arguments import flag
from portfolio.cli.exits import Exit, complain
from portfolio.cli.outputs import cannot_write, check_output
from portfolio.common.errors import ArgumentError, InputError
from portfolio.files.output import write_text
from portfolio.writers.generator import generate_text


def run(arguments: Namespace) -> int:
    if arguments.output is not None:
        check_output(arguments.output)
    try:
        text = generate_text(
            arguments.clients,
            seed=arguments.seed,
            goods_types=arguments.goods_types,
            compartments=arguments.compartments,
            vehicles=arguments.vehicles,
        )
    except ArgumentError as error:
        raise InputError(f"{flag(error.argument)} {error.cause}") from None
    if arguments.output is None:
        print(text, end="")
        return Exit.OK
    try:
        write_text(arguments.output, text)
    except OSError as error:
        complain(cannot_write(arguments.output, error))
        return Exit.FAILED
    return Exit.OK
