"""JSON with the same limits as YAML, and no repeated keys."""

import json
from collections import Counter
from pathlib import Path
from typing import Any

from netsensor.errors import InputError
from netsensor.files import limits


def parse_json(text: str, path: Path) -> Any:
    def mapping(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(result := dict(pairs)) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"the key '{key}' stands twice in one object", remedy="Keep one.", file=path)
        return result

    limits.VALUES.check(sum(map(text.count, ",[{")), path)
    try:
        data = json.loads(text, object_pairs_hook=mapping)
    except json.JSONDecodeError as error:
        remedy = f"Check the commas, brackets and quotes near column {error.colno}."
        raise InputError(
            f"not valid JSON: {error.msg}", remedy=remedy, file=path, line=error.lineno
        ) from None
    except RecursionError:
        raise limits.NESTING.error(path) from None
    except ValueError:
        raise InputError("a number has thousands of digits", remedy="Correct it.", file=path) from None
    _check_nesting(data, path)
    return data


def _check_nesting(data: Any, path: Path) -> None:
    level, depth = [data] if isinstance(data, dict | list) else [], 0
    while level:
        limits.NESTING.check(depth := depth + 1, path)
        level = [
            item
            for parent in level
            for item in (parent.values() if isinstance(parent, dict) else parent)
            if isinstance(item, (dict, list))
        ]
