"""Writes the generated modules."""

import keyword
import textwrap

from .operations import Argument, Operation
from .schemas import Field, Inexpressible

HEAD = '''"""Generated from the contract. Do not edit."""

from collections.abc import AsyncIterator, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, Literal, NotRequired, TypedDict
from uuid import UUID

from . import models as _models
'''
# Whatever a method's body names has an underscore, so that no argument can hide it.
METHODS_HEAD = """from . import inputs as _inputs
from .. import calls as _calls, paging as _paging, replies as _replies
from ..base import BaseClient
from ..calls import Upload
from ..paging import Page
from .types import UNSET, Unset
"""
PLACES = ("path", "query", "header", "json", "form", "files")


def indented(lines: list[str]) -> list[str]:
    return [f"    {line}" if line else "" for line in lines]


def wrapped(text: str, hanging: str = "") -> list[str]:
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return textwrap.wrap(escaped, 88, subsequent_indent=hanging, break_on_hyphens=False)


def docstring(paragraphs: list[str], arguments: list[Argument]) -> list[str]:
    lines = [line for text in paragraphs if text for line in [*wrapped(text), ""]]
    if arguments:
        lines.append("Args:")
    for one in arguments:
        lines += indented(wrapped(f"{one.name}: {one.field.description}", hanging="    "))
    return ['"""' + lines[0], *lines[1:], '"""']


def signature(opening: str, arguments: list[Argument], result: str) -> list[str]:
    declared = [
        f"{one.name}: {one.field.annotation}{'' if one.field.is_required else ' | Unset = UNSET'},"
        for one in arguments
    ]
    keywords = ["*,", *declared] if declared else []
    return [f"{opening}(", *indented(["self,", *keywords]), f") -> {result}:"]


def call(operation: Operation) -> list[str]:
    parts = [f"{operation.verb!r},", f"{operation.path!r},"]
    for place in PLACES:
        entries = [
            f"{one.field.name!r}: {f'_calls.in_base64({one.name})' if one.is_base64 else one.name}"
            for one in operation.arguments
            if one.place == place
        ]
        if entries or (place == "json" and operation.has_json_body):
            parts.append(f"{place}={{{', '.join(entries)}}},")
    return ["_calls.Call(", *indented(parts), "),"]


def method(operation: Operation, is_async: bool) -> list[str]:
    opening, send = ("async def", "await self._call_async") if is_async else ("def", "self._call")
    route = f"`{operation.verb} {operation.path}`"
    summary = operation.summary and f"{operation.summary}."
    body = docstring([summary, operation.description, route], operation.arguments)
    body += [f"return {send}(", *indented([*call(operation), f"{operation.result.reader},"]), ")"]
    name, result = operation.name, operation.result.annotation
    return signature(f"{opening} {name}", operation.arguments, result) + indented(body)


def iterator(operation: Operation, is_async: bool) -> list[str]:
    kind, walk = ("AsyncIterator", "walk_async") if is_async else ("Iterator", "walk")
    passed = ", ".join(f"{one.name}={one.name}" for one in operation.arguments)
    summary = f"Every item of `{operation.name}`. A page is fetched when it is needed."
    body = docstring([summary], operation.arguments)
    body.append(f"return _paging.{walk}(lambda cursor: self.{operation.name}({passed}), cursor)")
    name, result = operation.iterator_name, f"{kind}[{operation.result.item}]"
    return signature(f"def {name}", operation.arguments, result) + indented(body)


def methods_module(operations: list[Operation], is_async: bool) -> str:
    lines = [HEAD + METHODS_HEAD, "", f"class {'Async' if is_async else ''}Methods(BaseClient):"]
    for operation in operations:
        lines += [*indented(method(operation, is_async)), ""]
        if operation.iterator_name:
            lines += [*indented(iterator(operation, is_async)), ""]
    return "\n".join(lines)


def inputs_module(inputs: dict[str, list[Field]]) -> str:
    lines = [HEAD]
    for name, fields in inputs.items():
        lines += ["", f"class {name}(TypedDict):"]
        for field in fields:
            if not field.name.isidentifier() or keyword.iskeyword(field.name):
                raise Inexpressible(f"the field {field.name} of {name}")
            annotation = field.annotation.replace("_inputs.", "")
            annotation = annotation if field.is_required else f"NotRequired[{annotation}]"
            described = docstring([field.description], []) if field.description else []
            lines += indented([f"{field.name}: {annotation}", *described])
        lines.append("")
    return "\n".join(lines)
