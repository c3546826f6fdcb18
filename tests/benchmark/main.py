"""Measures Keyward. Tables of medians go to standard output, and each run to standard error."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import comparison
import growth
import nodes
import openid_connect
import organizations
import scale
from driver import TARGET
from figures import Sizes

PARTS = {
    "pocketbase": comparison.run,
    "oidc-provider": openid_connect.run,
    "scale": scale.run,
    "organizations": organizations.run,
    "growth": growth.run,
    "postgres": nodes.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    for name, default in vars(Sizes()).items():
        kind = float if name == "seconds" else int
        parser.add_argument(f"--{name}", type=kind, default=default, help=f"default: {default:,}")
    options = vars(parser.parse_args())
    for part in options.pop("parts"):
        if part == "postgres" and nodes.HAS_POSTGRES not in os.environ:
            nodes.beside_postgres([sys.executable, *sys.argv, "--parts", part])
            continue
        # Not under /tmp, which is often in memory, where a durable commit costs nothing.
        with tempfile.TemporaryDirectory(dir=TARGET) as folder:
            PARTS[part](Path(folder), Sizes(**options))


if __name__ == "__main__":
    main()
