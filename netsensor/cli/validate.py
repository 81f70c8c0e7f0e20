"""`netsensor validate`."""

from netsensor.cli.console import show, warn
from netsensor.cli.groups import FileOptions, with_groups
from netsensor.errors import raise_all
from netsensor.report.plain import one_line


@with_groups
def validate(*, files: FileOptions) -> None:
    """Check every file, offline, and report all problems."""
    from netsensor.validation import validate_workspace

    findings = validate_workspace(files.open())
    warn(findings.notes)
    show("".join(f"ok  {one_line(str(path))}: {contents}\n" for path, contents in findings.checked))
    raise_all(findings.errors)
