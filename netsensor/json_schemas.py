"""JSON Schemas of the YAML files, for editors."""

import json
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from netsensor.files.schema import ONE_OR_MANY
from netsensor.inventory.deployed import DeployedFile
from netsensor.inventory.schema import InventoryFile
from netsensor.policy.schema import PolicyFile, Selector
from netsensor.topology.schema import TopologySpec

FILES: dict[str, type[BaseModel]] = {
    "inventory": InventoryFile,
    "policy": PolicyFile,
    "deployed": DeployedFile,
    "topology": TopologySpec,
}


class _WithShorthands(GenerateJsonSchema):
    """Admit what the readers admit: one item for a list, a name for a selector, and an empty key."""

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        full = super().function_before_schema(schema)
        return (
            {"anyOf": [full, full["items"]]} if schema["function"]["function"] is ONE_OR_MANY.func else full
        )

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        full = super().model_schema(schema)
        return (
            {**full, "type": ["object", "string", "number"]} if issubclass(schema["cls"], Selector) else full
        )

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        full: dict[str, Any] = self.generate_inner(schema["schema"])
        return self.get_union_of_schemas([full, {"type": "null"}])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(file: str) -> str:
    schema = FILES[file].model_json_schema(schema_generator=_WithShorthands)
    return json.dumps({"$schema": GenerateJsonSchema.schema_dialect, **schema}, indent=2) + "\n"
