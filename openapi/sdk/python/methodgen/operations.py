"""Reads each operation of the contract as a method."""

import keyword
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from .schemas import Field, Inexpressible, Node, Schemas

VERBS = {"get", "post", "put", "patch", "delete"}
# What the clients have already, and would hide a method of that name.
TAKEN = {
    *("aclose", "close", "verify_token", "with_token"),
    *("auth_header_name", "prefix", "raise_on_unexpected_status", "token"),
    *("with_cookies", "with_headers", "with_timeout"),
    *("get_async_httpx_client", "get_httpx_client", "set_async_httpx_client", "set_httpx_client"),
}
# The clients send these with every request.
CREDENTIALS = {"ApplicationKey", "ApplicationSecret", "AccessToken", "OperatorToken"}
# The contract has these as plain text.
IN_BASE64 = {("SetLogoRequest", "image")}


@dataclass(frozen=True)
class Argument:
    field: Field
    place: str
    """The field of `Call` that it goes into."""
    is_base64: bool = False

    @property
    def name(self) -> str:
        wire = self.field.name
        name = python_name(wire.removeprefix("X-") if self.place == "header" else wire)
        return f"{name}_" if name == "self" else name


@dataclass(frozen=True)
class Result:
    annotation: str
    reader: str
    item: str | None = None
    """Set for a list that comes in pages."""


@dataclass(frozen=True)
class Operation:
    name: str
    verb: str
    path: str
    summary: str
    description: str
    arguments: list[Argument]
    has_json_body: bool
    result: Result

    @property
    def iterator_name(self) -> str | None:
        return f"iter_{self.name.removeprefix('list_')}" if self.result.item else None


def python_name(wire: str) -> str:
    name = re.sub(r"(?<=[a-z0-9])(?=[A-Z])|-", "_", wire).lower()
    # Those with a leading underscore are left to the generated code.
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        raise Inexpressible(f"the name {wire}")
    return f"{name}_" if keyword.iskeyword(name) else name


def ensure_distinct(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise Inexpressible(f"two things named {name}")


def only(choices: Node, what: str) -> tuple[str, Node]:
    if len(choices) != 1:
        raise Inexpressible(f"{len(choices)} kinds of {what}")
    return next(iter(choices.items()))


def parameter(schemas: Schemas, node: Node) -> Argument:
    name, place, is_required = node["name"], node["in"], node.get("required", False)
    kind = schemas.resolve(node.get("schema", {})).get("type")
    kinds = {"path": ["string", "integer"], "header": ["string"]}
    kinds["query"] = ["string", "integer", "number", "boolean"]
    if kind not in kinds.get(place, []) or "style" in node:
        raise Inexpressible(f"the {place} parameter {name}")
    annotation = schemas.annotation(node["schema"]) + ("" if is_required else " | None")
    return Argument(Field(name, annotation, is_required, node.get("description", "")), place)


def body_arguments(schemas: Schemas, media_type: str, schema: Node) -> Iterator[Argument]:
    for name, one in schemas.properties(schema).items():
        field = Field(name, "", name in schema.get("required", []), one.get("description", ""))
        if media_type == "application/json":
            is_base64 = (schema.get("x-name"), name) in IN_BASE64
            annotation = "bytes | str" if is_base64 else schemas.annotation(one)
            yield Argument(replace(field, annotation=annotation), "json", is_base64)
        elif one.get("format") == "binary" and field.is_required:
            yield Argument(replace(field, annotation="Upload | list[Upload]"), "files")
        elif one.get("type") in ("string", "integer", "boolean") and not one.get("nullable"):
            yield Argument(replace(field, annotation=schemas.annotation(one)), "form")
        else:
            raise Inexpressible(f"the form field {name}")


def body(schemas: Schemas, node: Node) -> tuple[list[Argument], bool]:
    """The arguments, and whether they go as JSON."""
    if "requestBody" not in node:
        return [], False
    media_type, content = only(schemas.resolve(node["requestBody"])["content"], "body")
    if media_type not in ("application/json", "multipart/form-data"):
        raise Inexpressible(f"a body of {media_type}")
    arguments = list(body_arguments(schemas, media_type, schemas.resolve(content["schema"])))
    is_json = media_type == "application/json"
    if not is_json and all(one.place != "files" for one in arguments):
        raise Inexpressible("a multipart body without a file")
    return arguments, is_json


def result(schemas: Schemas, node: Node, takes_cursor: bool) -> Result:
    successes = {code: one for code, one in node["responses"].items() if str(code)[0] in "123"}
    status, success = only(successes, "success")
    if not str(status).startswith("2"):
        raise Inexpressible(f"the status {status}")
    media_type, content = only(schemas.resolve(success).get("content", {}), "reply")
    schema = schemas.resolve(content["schema"])
    if media_type != "application/json":
        if schema.get("type") != "string":
            raise Inexpressible(f"a reply of {media_type}")
        is_binary = schema.get("format") == "binary"
        return Result("bytes", "_replies.content") if is_binary else Result("str", "_replies.text")
    fields = schemas.properties(schema)
    if "data" not in fields:
        model = schemas.model(schema)
        return Result(model, f"_replies.document({model}.from_dict)")
    if {*fields} != {"data", "meta"} or "data" not in schema.get("required", []):
        raise Inexpressible("an envelope that is not data and meta")
    if fields["data"].get("type") != "array":
        model = schemas.model(fields["data"])
        return Result(model, f"_replies.data({model}.from_dict)")
    model = schemas.model(fields["data"]["items"])
    if takes_cursor and "next_cursor" in schemas.properties(fields["meta"]):
        return Result(f"Page[{model}]", f"_replies.page({model}.from_dict)", model)
    return Result(f"list[{model}]", f"_replies.items({model}.from_dict)")


def operation(schemas: Schemas, verb: str, path: str, node: Node) -> Operation:
    if verb not in VERBS:
        raise Inexpressible(f"the key {verb} of a path")
    if unknown := {name for way in node.get("security", []) for name in way} - CREDENTIALS:
        raise Inexpressible(f"the credential {unknown.pop()}")
    parameters = [parameter(schemas, schemas.resolve(one)) for one in node.get("parameters", [])]
    in_path = {one.field.name for one in parameters if one.place == "path"}
    if in_path != set(re.findall(r"{(.*?)}", path)):
        raise Inexpressible("a path that differs from its parameters")
    of_body, has_json_body = body(schemas, node)
    arguments = sorted(parameters + of_body, key=lambda one: one.place == "header")
    # Renaming one of the two would silently change what existing calls mean.
    ensure_distinct(one.name for one in arguments)
    takes_cursor = any((one.place, one.name) == ("query", "cursor") for one in arguments)
    returned = result(schemas, node, takes_cursor)
    if takes_cursor and not returned.item:
        raise Inexpressible("a cursor without a list and a next_cursor")
    summary, description = node.get("summary", ""), node.get("description", "")
    name = python_name(node["operationId"])
    return Operation(
        name, verb.upper(), path, summary, description, arguments, has_json_body, returned
    )


def operations(schemas: Schemas) -> list[Operation]:
    found = []
    for path, item in schemas.document["paths"].items():
        for verb, node in item.items():
            try:
                found.append(operation(schemas, verb, path, node))
            except Inexpressible as error:
                raise Inexpressible(f"{verb.upper()} {path}: {error}") from None
    iterators = [one.iterator_name for one in found if one.iterator_name]
    ensure_distinct([*TAKEN, *(one.name for one in found), *iterators])
    return found
