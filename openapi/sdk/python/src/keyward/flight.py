"""One fetch at a time, whose outcome all who wait for it share."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Generic, TypeVar

T = TypeVar("T")


class Flight(Generic[T]):
    """During an outage, callers that took turns would each wait for a timeout of their own."""

    def __init__(self) -> None:
        self._current: Future[T] | None = None
        self._lock = threading.Lock()

    def run(self, fetch: Callable[[], T]) -> T:
        outcome, is_first = self._join()
        if is_first:
            self._settle(outcome, fetch)
        return outcome.result()

    async def run_async(self, fetch: Callable[[], T]) -> T:
        """Takes one thread however many wait, and none from the pool that serves routes."""
        outcome, is_first = self._join()
        if is_first:
            try:
                threading.Thread(target=self._settle, args=(outcome, fetch), daemon=True).start()
            except RuntimeError as error:
                outcome.set_exception(error)
        return await asyncio.wrap_future(outcome)

    def _join(self) -> tuple[Future[T], bool]:
        with self._lock:
            if self._current and not self._current.done():
                return self._current, False
            self._current = Future()
            # From here on, one caller that is cancelled cannot cancel it for the others.
            self._current.set_running_or_notify_cancel()
            return self._current, True

    @staticmethod
    def _settle(outcome: Future[T], fetch: Callable[[], T]) -> None:
        try:
            outcome.set_result(fetch())
        except BaseException as error:
            outcome.set_exception(error)
