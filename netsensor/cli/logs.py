"""Logging for --verbose: netsensor's own steps only, since device libraries log what they send."""

import logging

from netsensor.cli.console import tell


class _RedactingHandler(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        from netsensor.files.secrets import redact

        tell(redact(record.getMessage()), record.name, "dim")


def start_logging(verbose: bool) -> None:
    root = logging.getLogger()
    if not root.handlers:
        root.addHandler(logging.NullHandler())  # or Python prints libraries' warnings itself
    for name in ("netsensor", "netsensor_collectors"):
        logger = logging.getLogger(name)
        logger.setLevel(logging.DEBUG if verbose else logging.NOTSET)
        logger.handlers = [_RedactingHandler()] if verbose else []
