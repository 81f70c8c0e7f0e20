"""A real package, or the `tests` that textfsm installs would hide the helpers here."""
