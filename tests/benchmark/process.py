"""A server on loopback or a command, with its time and memory."""

import os
import random
import re
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
Command = Sequence[str | Path]
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
# Linux counts a parent's memory in its child's peak, so the parent must be the smaller one.
LAUNCHER = """
import os, sys, time
started = time.monotonic()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], {}), 0)
print(time.monotonic() - started, usage.ru_maxrss)
sys.exit(status != 0)
"""


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    start_up_millis: float

    def megabytes(self) -> float:
        """Resident memory, the program's own pages included."""
        return self._status("VmRSS")

    def peak_megabytes(self) -> float:
        return self._status("VmHWM")

    def _status(self, name: str) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(re.findall(rf"{name}:\s*(\d+)", status)[0]) * 1024 / 1e6


@dataclass(frozen=True)
class Finished:
    output: str
    seconds: float
    peak_megabytes: float


def run_to_the_end(command: Command) -> Finished:
    launch: Command = [sys.executable, "-I", "-S", "-c", LAUNCHER, *command]
    launched = subprocess.run(launch, stdout=subprocess.PIPE, text=True, env={})
    if launched.returncode != 0:
        raise SystemExit(f"The benchmark failed at: {' '.join(map(str, command))}")
    output, _, last = launched.stdout.strip().rpartition("\n")
    seconds, kibibytes = map(float, last.split())
    return Finished(output, seconds, kibibytes * 1024 / 1e6)


@contextmanager
def serving(
    command: Callable[[str], Command], ready: str, folder: Path, within: Path | None = None
) -> Iterator[Server]:
    """`command` is given the address to listen on. Settings in the environment are left out."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address, log = f"127.0.0.1:{port}", folder / f"{port}.log"
    started = time.monotonic()
    with log.open("w") as output:
        process = subprocess.Popen(
            command(address), cwd=within, env={}, stdout=output, stderr=output
        )
    try:
        while not _answers(f"http://{address}{ready}"):
            if process.poll() is not None or time.monotonic() > started + 60:
                raise SystemExit(f"A server did not start: {log.read_text()}")
            time.sleep(0.001)
        yield Server(address, process.pid, 1000 * (time.monotonic() - started))
    except SystemExit:
        errors = (line for line in log.read_text().splitlines() if '"ERROR"' in line)
        print(*islice(errors, 5), sep="\n", file=sys.stderr)
        raise
    finally:
        process.terminate()
        process.wait(60)
        log.unlink()


def rest(seconds: float) -> None:
    """Keeps what one run left to be written out of the next."""
    time.sleep(seconds)
    os.sync()


def drop_from_file_cache(program: Path) -> None:
    """Linux maps a file that was just written in larger pieces, which all count as resident."""
    with program.open("rb") as file:
        os.fsync(file)
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def in_random_order(contenders: Collection[T], seconds_between: float) -> Iterator[T]:
    for contender in random.sample(list(contenders), len(contenders)):
        rest(seconds_between)
        yield contender


def _answers(url: str) -> bool:
    try:
        DIRECT.open(url, timeout=10).close()
    except OSError:
        return False
    return True
