"""How much input netsensor takes. The limits are far above real use, and bound what a bad file costs."""

import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from netsensor.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    what: str
    remedy: str = "Check that this is the right file, or cut it down to the part of the network that matters."

    def error(self, file: Path | None, line: int | None = None) -> InputError:
        problem = f"over the limit of {self.most:,} {self.what}"
        return InputError(problem, remedy=self.remedy, file=file, line=line)

    def check(self, amount: int, file: Path | None, line: int | None = None) -> None:
        if amount > self.most:
            raise self.error(file, line)

    def check_early(self, pattern: str, text: str, file: Path) -> None:
        """Count matches in the text, which takes none of the memory that parsing it would."""
        if len(text) > self.most and next(islice(re.finditer(pattern, text), self.most, None), None):
            raise self.error(file)


FILE_BYTES = Limit(100_000_000, "bytes in a file")
YAML_CHARACTERS = Limit(16_000_000, "characters in a YAML file", "Keep long lists in a CSV file instead.")
VALUES = Limit(8_000_000, "values in a file")
YAML_VALUES = Limit(1_000_000, "values in a YAML file", YAML_CHARACTERS.remedy)
ALIAS_VALUES = Limit(1_000_000, "values repeated through YAML aliases", "Use fewer aliases within aliases.")
NESTING = Limit(64, "levels of nesting", "Check the brackets and the indentation.")
GML_BLOCKS = Limit(1_500_000, "blocks in a GML file")
ROWS = Limit(1_100_000, "rows in a table")
COLUMNS = Limit(20_000, "columns in a table")
NODES = Limit(200_000, "nodes or devices")
LINKS = Limit(500_000, "links")
GROUP_PATHS = Limit(1_000, "groups above one group or host", "Flatten the groups.")
HOST_VALUES = Limit(1_000_000, "hosts and host variables", "Check the ranges in host names.")
LINE_CHARACTERS = Limit(20_000, "characters in a host's line", "Move long values to host_vars.")
NAME_CHARACTERS = Limit(1_000, "characters in a name", "Check the quotes around it.")
