"""Usage: python -m methodgen CONTRACT GENERATED_FOLDER"""

import re
import sys
from pathlib import Path

import yaml

from .operations import operations
from .schemas import Inexpressible, Schemas
from .source import inputs_module, methods_module


def check_path_parameters(module: Path) -> None:
    """Has a function of `generated.api` refuse the ids that the methods refuse."""
    source = module.read_text(encoding="utf-8")
    source = source.replace("from urllib.parse import quote", "from ....calls import path_segment")
    source = re.sub(r'quote\(str\((\w+)\), safe=""\)', r'path_segment("\1", \1)', source)
    if '".format(' in source and "=path_segment(" not in source:
        sys.exit(f"Cannot find the path parameters in {module}")
    module.write_text(source, encoding="utf-8")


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
    for module in folder.glob("api/*/*.py"):
        check_path_parameters(module)


if len(sys.argv) != 3:
    sys.exit(__doc__)
try:
    generate(Path(sys.argv[1]), Path(sys.argv[2]))
except Inexpressible as error:
    sys.exit(f"No Python method can express {error}")
