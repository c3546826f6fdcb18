"""Usage: python -m methodgen CONTRACT GENERATED_FOLDER"""

import re
import sys
from pathlib import Path

import yaml

from .operations import operations
from .schemas import Inexpressible, Schemas
from .source import inputs_module, methods_module


def generate(contract: Path, folder: Path) -> None:
    document = yaml.load(contract.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    exported = (folder / "models/__init__.py").read_text(encoding="utf-8")
    schemas = Schemas(document, models=set(re.findall(r'"(\w+)"', exported)))
    found = operations(schemas)
    modules = {
        "methods.py": methods_module(found, is_async=False),
        "async_methods.py": methods_module(found, is_async=True),
        "inputs.py": inputs_module(schemas.inputs),
    }
    for name, source in modules.items():
        compile(source, name, "exec")
        (folder / name).write_text(source, encoding="utf-8")


if len(sys.argv) != 3:
    sys.exit(__doc__)
try:
    generate(Path(sys.argv[1]), Path(sys.argv[2]))
except Inexpressible as error:
    sys.exit(f"No Python method can express {error}")
