"""Turns a method's arguments into a request."""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO, Any
from urllib.parse import quote
from uuid import UUID

from .generated.types import Unset

Upload = bytes | IO[bytes] | tuple[str, bytes | IO[bytes]]
"""A file's content, a file opened in binary mode, or a file name with either."""


def in_base64(value: bytes | str) -> str:
    """Text is taken to be encoded already."""
    return value if isinstance(value, str) else base64.b64encode(value).decode()


def _plain(value: Any) -> Any:
    """As JSON can hold it, without what is unset."""
    if isinstance(value, UUID):
        return str(value)
    if isinstance(value, datetime):
        if value.utcoffset() is None:
            raise ValueError("a datetime needs a time zone")
        return value.isoformat()
    if isinstance(value, Mapping):
        return {name: _plain(one) for name, one in value.items() if not isinstance(one, Unset)}
    if isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray):
        return [_plain(one) for one in value]
    return value.to_dict() if hasattr(value, "to_dict") else value


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    """Outside JSON there is no null, so None is left out too."""
    return {name: value for name, value in _plain(values).items() if value is not None}


def path_segment(name: str, value: object) -> str:
    # These would lead to another route: `/users/1/sessions/..` is the user.
    if value is None or isinstance(value, Unset) or str(value) in ("", ".", ".."):
        raise ValueError(f"{name} cannot be {value!r}")
    return quote(str(value), safe="")


@dataclass(repr=False)
class Call:
    method: str
    template: str
    path: Mapping[str, object] = field(default_factory=dict)
    query: Mapping[str, object] = field(default_factory=dict)
    header: Mapping[str, object] = field(default_factory=dict)
    json: Mapping[str, object] | None = None
    form: Mapping[str, object] = field(default_factory=dict)
    files: Mapping[str, Upload | list[Upload]] = field(default_factory=dict)

    def for_httpx(self) -> dict[str, Any]:
        segments = {name: path_segment(name, value) for name, value in self.path.items()}
        # httpx refuses text that is not ASCII, and a user agent is whatever a stranger sent.
        headers = {
            name: text.encode(errors="replace") for name, text in _given(self.header).items()
        }
        files = [
            (name, upload)
            for name, given in self.files.items()
            for upload in (given if isinstance(given, list) else [given])
        ]
        return {
            "method": self.method,
            "url": self.template.format_map(segments),
            "params": _given(self.query) or None,
            "headers": headers,
            "json": _plain(self.json),
            "data": _given(self.form) or None,
            "files": files or None,
        }
