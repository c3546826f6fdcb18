"""The Python types of the contract's schemas."""

from dataclasses import dataclass
from typing import Any

Node = dict[str, Any]

SCALARS: dict[tuple[str | None, str | None], str] = {
    ("string", None): "str",
    ("string", "uuid"): "str | UUID",
    ("string", "date-time"): "str | datetime",
    ("integer", None): "int",
    ("integer", "int32"): "int",
    ("integer", "int64"): "int",
    ("number", None): "float",
    ("boolean", None): "bool",
}
COMBINERS = {"oneOf", "anyOf", "allOf", "not"}


class Inexpressible(Exception):
    """The contract has something that no method would get right."""


@dataclass(frozen=True)
class Field:
    name: str
    annotation: str
    is_required: bool
    description: str


class Schemas:
    def __init__(self, document: Node, models: set[str]) -> None:
        self.document, self._models = document, models
        self.inputs: dict[str, list[Field]] = {}
        """The nested objects that were met, each after those that it holds."""
        self._entered: set[str] = set()

    def resolve(self, node: Node) -> Node:
        """Follows references, also the `allOf` that lets one have a description."""
        if len(node.get("allOf", [])) == 1 and "properties" not in node:
            own = {key: value for key, value in node.items() if key != "allOf"}
            return self.resolve(node["allOf"][0]) | own
        if "$ref" not in node:
            return node
        target = self.document
        for step in node["$ref"].split("/")[1:]:
            target = target[step]
        return self.resolve(target) | {"x-name": step}

    def model(self, schema: Node) -> str:
        """The class that a reply is read into."""
        schema = self.resolve(schema)
        if schema.get("x-name") not in self._models or schema.get("type") != "object":
            raise Inexpressible("a reply that is not a named object")
        if schema.get("nullable"):
            raise Inexpressible("a reply that may be null")
        return f"_models.{schema['x-name']}"

    def properties(self, schema: Node) -> dict[str, Node]:
        schema = self.resolve(schema)
        if (
            "properties" not in schema
            or schema.get("additionalProperties")
            or COMBINERS & {*schema}
        ):
            raise Inexpressible("an object that is more than its named fields")
        return {name: self.resolve(one) for name, one in schema["properties"].items()}

    def annotation(self, schema: Node) -> str:
        """The plain values that a caller may pass."""
        schema = self.resolve(schema)
        return self._not_null(schema) + (" | None" if schema.get("nullable") else "")

    def _not_null(self, schema: Node) -> str:
        kind = schema.get("type")
        if combiners := COMBINERS & {*schema}:
            raise Inexpressible(f"a schema with {combiners.pop()}")
        if "enum" in schema:
            return f"Literal{[value for value in schema['enum'] if value is not None]!r}"
        if kind == "array":
            return f"Sequence[{self.annotation(schema['items'])}]"
        if kind == "object" and "properties" in schema:
            return self._input(schema)
        if kind == "object" and schema.get("additionalProperties", True) is True:
            return "Mapping[str, Any] | _models.JsonObject"
        if (kind, schema.get("format")) not in SCALARS:
            raise Inexpressible(f"the type {kind} with the format {schema.get('format')}")
        return SCALARS[kind, schema.get("format")]

    def _input(self, schema: Node) -> str:
        if "x-name" not in schema:
            raise Inexpressible("a nested object without a name")
        name: str = schema["x-name"]
        if name not in self.inputs:
            if name in self._entered:
                raise Inexpressible(f"{name}, which holds itself")
            self._entered.add(name)
            required = schema.get("required", [])
            self.inputs[name] = [
                Field(key, self.annotation(one), key in required, one.get("description", ""))
                for key, one in self.properties(schema).items()
            ]
        return f"_inputs.{name}"
