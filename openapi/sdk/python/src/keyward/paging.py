"""Lists that come a page at a time."""

from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator
from typing import TypeVar

from .generated.types import Unset

T = TypeVar("T")
Cursor = str | None | Unset


class Page(list[T]):
    """The items of one page. `next_cursor` is the `cursor` of the next, and None on the last."""

    def __init__(self, items: Iterable[T] = (), next_cursor: str | None = None) -> None:
        super().__init__(items)
        self.next_cursor = next_cursor


def walk(fetch: Callable[[Cursor], Page[T]], cursor: Cursor) -> Iterator[T]:
    while True:
        page = fetch(cursor)
        yield from page
        if not (cursor := page.next_cursor):
            return


async def walk_async(
    fetch: Callable[[Cursor], Awaitable[Page[T]]], cursor: Cursor
) -> AsyncIterator[T]:
    while True:
        page = await fetch(cursor)
        for item in page:
            yield item
        if not (cursor := page.next_cursor):
            return
