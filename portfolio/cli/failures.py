"""How `solve` and `scale` end when their search gives no plan."""

from cluster.backends.actors import ClusterError
from portfolio.cli.exits import Exit, complain
from portfolio.cli.signals import StopRequest
from portfolio.common.display import tell

ENDINGS = (KeyboardInterrupt, ClusterError)


def report_ending(error: BaseException, request: StopRequest, when_stopped: str) -> int:
    """Tell of one of `ENDINGS`, and return the exit code. A signal's own code comes first."""
    if isinstance(error, KeyboardInterrupt):
        tell(f"portfolio: {when_stopped}")
        return request.exit_code or Exit.INTERRUPTED
    complain(str(error))
    return request.exit_code or Exit.BAD_INPUT
