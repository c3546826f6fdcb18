"""Turns a reply into a method's result."""

from collections.abc import Callable
from typing import Any, TypeVar

import httpx

from .errors import raise_refusal, unexpected
from .paging import Page

T = TypeVar("T")
Reader = Callable[[httpx.Response], T]


def read(response: httpx.Response, reader: Reader[T]) -> T:
    # An httpx client given to `set_httpx_client` has not raised it.
    raise_refusal(response)
    try:
        return reader(response)
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise unexpected(response) from error


def document(parse: Callable[[Any], T]) -> Reader[T]:
    return lambda response: parse(response.json())


def data(parse: Callable[[Any], T]) -> Reader[T]:
    return document(lambda body: parse(body["data"]))


def items(parse: Callable[[Any], T]) -> Reader[list[T]]:
    return document(lambda body: [parse(item) for item in body["data"]])


def page(parse: Callable[[Any], T]) -> Reader[Page[T]]:
    return document(lambda body: Page(map(parse, body["data"]), body["meta"]["next_cursor"]))


def text(response: httpx.Response) -> str:
    return response.text


def content(response: httpx.Response) -> bytes:
    return response.content
