import io
import sys

import pytest
from rich.text import Text

from netsensor.cli.console import show, tell

MESSAGE = (
    "The link from osl-core-1 to bgo-core-2 has no speed, so give one in /etc/netsensor/inventory/links.csv."
)


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("columns", "width"), [("200", 200), ("40", 40), ("0", 80), ("wide", 80), ("", 80)])
def test_a_pipe_is_as_wide_as_columns_says(monkeypatch, capsys, columns, width):
    monkeypatch.setenv("COLUMNS", columns)
    show(Text("x" * 500))
    assert max(map(len, capsys.readouterr().out.splitlines())) == width


def test_a_terminal_gets_a_warning_broken_between_words(monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    monkeypatch.setenv("NO_COLOR", "1")
    monkeypatch.setattr(sys, "stderr", Terminal())
    tell(MESSAGE, "Warning", "bold yellow")
    shown = sys.stderr.getvalue()
    assert shown.split() == ["Warning:", *MESSAGE.split()]
    assert [line for line in shown.splitlines() if len(line) > 30] == ["/etc/netsensor/inventory/links.csv."]


def test_a_log_gets_a_warning_on_one_line(monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "30")
    tell(MESSAGE, "Warning")
    assert capsys.readouterr().err == f"Warning: {MESSAGE}\n"
