"""Pydantic schemas for YAML files, with errors that name the line and the remedy."""

import ast
import inspect
import textwrap
from collections.abc import Callable, Iterator, Mapping
from datetime import timedelta
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetJsonSchemaHandler,
    PlainValidator,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import CoreSchema, ErrorDetails, InitErrorDetails, PydanticCustomError

from netsensor.errors import InputError, MultipleInputError, did_you_mean
from netsensor.files import limits
from netsensor.files.yaml_file import Location, YamlFile
from netsensor.names import clean_name
from netsensor.units import parse_duration, parse_rate, parse_share

FILE_VERSION = 1
_MOST_ERRORS = 100
TEXT_OR_NUMBER = WithJsonSchema({"type": ["string", "number"]})


def from_text(parse: Callable[[str], Any]) -> PlainValidator:
    def check(value: Any) -> Any:
        if isinstance(value, dict | list) or value is None:
            raise ValueError("a single value is expected here")
        return parse(str(value))

    return PlainValidator(check)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _name(text: str) -> str:
    if not (name := clean_name(text)):
        raise ValueError("a name cannot be empty")
    if len(name) > limits.NAME_CHARACTERS.most:
        raise ValueError(str(limits.NAME_CHARACTERS.error(None)))
    return name


def _known_version(version: int) -> int:
    if version != FILE_VERSION:
        raise ValueError(f"this release reads version {FILE_VERSION}, not {version}. Upgrade netsensor")
    return version


Rate = Annotated[int, from_text(parse_rate), TEXT_OR_NUMBER]
Share = Annotated[Fraction, from_text(parse_share), TEXT_OR_NUMBER]
Duration = Annotated[timedelta, from_text(parse_duration), TEXT_OR_NUMBER]
Name = Annotated[str, from_text(_name), TEXT_OR_NUMBER]
Version = Annotated[int, AfterValidator(_known_version)]
ONE_OR_MANY = BeforeValidator(_as_list)


class Schema(BaseModel):
    """A frozen block of settings. Unknown keys are refused, and a key left empty takes its default."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        defer_build=True,
        hide_input_in_errors=True,
    )

    @classmethod
    def __get_pydantic_json_schema__(cls, core: CoreSchema, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        """Describe each key by its docstring. Pydantic could, but would parse the source at every start."""
        full = handler(core)
        properties = handler.resolve_ref_schema(full).get("properties", {})
        for owner in cls.__mro__[: cls.__mro__.index(Schema)]:
            for name, text in _docstrings(owner):
                if name in cls.model_fields:
                    properties.get(cls.model_fields[name].alias or name, {}).setdefault("description", text)
        return full

    @model_validator(mode="wrap")
    @classmethod
    def _explain_unknown_keys(cls, data: Any, handler: Callable[[Any], Any]) -> Any:
        if not isinstance(data, dict):
            return handler(data)
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        try:
            return handler(
                {key: value for key, value in data.items() if value is not None or key not in keys}
            )
        except ValidationError as error:
            details = [_explained(detail, keys) for detail in error.errors()]
            raise ValidationError.from_exception_data(cls.__name__, details, hide_input=True) from None


def _docstrings(owner: type) -> Iterator[tuple[str, str]]:
    try:
        (definition,) = ast.parse(textwrap.dedent(inspect.getsource(owner))).body
    except (OSError, TypeError, SyntaxError):
        return  # a class with no source, such as a generic one with its type filled in
    for pair in pairwise(getattr(definition, "body", ())):
        match pair:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(value=ast.Constant(str(text))):
                yield name, inspect.cleandoc(text)


SchemaT = TypeVar("SchemaT", bound=BaseModel)


def validate_file(schema: type[SchemaT], file: YamlFile) -> SchemaT:
    return validate_block(schema, {} if file.data is None else file.data, file, ())


def validate_block(schema: type[SchemaT], data: Mapping[str, Any], file: YamlFile, at: Location) -> SchemaT:
    """Validate `data`, which stands at `at` in `file`. Validators find the file's path in their context."""
    try:
        return schema.model_validate(data, context={"file": file.path})
    except ValidationError as error:
        details = error.errors(include_url=False)[:_MOST_ERRORS]
        raise MultipleInputError(_located(detail, file, at) for detail in details) from None


def _explained(detail: ErrorDetails, keys: list[str]) -> InitErrorDetails:
    location, message = detail["loc"], _plain_message(detail)
    if detail["type"] == "extra_forbidden":
        location, message = _unknown_key(detail, keys)
    error = PydanticCustomError("explained", "{message}", {"message": message})
    return InitErrorDetails(type=error, loc=location, input=None)


def _unknown_key(detail: ErrorDetails, keys: list[str]) -> tuple[tuple[int | str, ...], str]:
    """`{password: a,b}` and `{password:ab}` both make a key of a secret, so such keys are not shown."""
    key = str(detail["loc"][-1])
    remedy = did_you_mean(key, keys)
    if (head := key.partition(":")[0]) != key and head in keys:
        return (*detail["loc"][:-1], head), "put a space after the colon."
    if detail["input"] is None and not remedy:
        return detail["loc"][
            :-1
        ], "an unknown key has no value. If a value has a comma in it, put it in quotes."
    return detail["loc"], "unknown key. " + (remedy or f"The keys here are {', '.join(keys)}.")


def _plain_message(detail: ErrorDetails) -> str:
    kind = detail["type"]
    if kind == "missing":
        return "this key is required. Add it."
    if kind in ("model_type", "dict_type"):
        return "`key: value` pairs are expected here"
    if kind in ("list_type", "tuple_type"):
        return "a list is expected here. Write it like [a, b]."
    if kind.startswith("bool_"):
        return "write true or false"
    return detail["msg"].removeprefix("Value error, ").replace("Input should", "it should")


def _located(detail: ErrorDetails, file: YamlFile, at: Location) -> InputError:
    location = (*at, *detail["loc"])
    path = ".".join(step for step in location if isinstance(step, str))
    message = _plain_message(detail)
    return file.error(location, f"{path}: {message}" if path else message)
