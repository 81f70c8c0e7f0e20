"""What the process tells a script."""

from enum import IntEnum

from netsensor.errors import IncompleteTopologyError


class ExitCode(IntEnum):
    DONE = 0
    ERROR = 1
    CHANGES = 2
    GOAL_NOT_MET = 3
    INCOMPLETE = 4
    INTERRUPTED = 130

    @classmethod
    def of(cls, error: BaseException) -> "ExitCode":
        if isinstance(error, KeyboardInterrupt):
            return cls.INTERRUPTED
        return cls.INCOMPLETE if isinstance(error, IncompleteTopologyError) else cls.ERROR
