import uuid

import pytest
from harness import Server
from postgres import Postgres

FIGURES = []


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true")


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_sep("-", "measured")
    for line in FIGURES:
        terminalreporter.write_line(line)


@pytest.fixture
def long(request):
    return request.config.getoption("--long")


@pytest.fixture
def note(request):
    """Prints a figure at the end. No test passes or fails by how fast it is."""
    return lambda text: FIGURES.append(f"{request.node.name}: {text}")


@pytest.fixture
def postgres():
    running = Postgres()
    yield running
    running.remove()


@pytest.fixture
def start(tmp_path):
    """Starts a node, and kills it after the test."""
    nodes = []

    def start_node(*flags, **env):
        (folder := tmp_path / uuid.uuid4().hex).mkdir()
        nodes.append(node := Server(folder, *flags, env=env))
        return node

    yield start_node
    for node in nodes:
        node.kill()
        assert "panicked" not in (node.folder / "output").read_text()


@pytest.fixture
def on_postgres(postgres):
    return {"KEYWARD_DATABASE_URL": postgres.new_database(), "KEYWARD_MASTER_KEY": "k" * 32}


@pytest.fixture(params=["sqlite", "postgres"])
def on_each_database(request):
    return request.getfixturevalue("on_postgres") if request.param == "postgres" else {}
