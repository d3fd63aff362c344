import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from harness import EXAMPLE, ROOT, Cli, Server
from postgres import Postgres


def pytest_configure(config):
    """Generates the Python client from the protos alone, as an operator would."""
    config.generated = generated = tempfile.mkdtemp()
    config.add_cleanup(lambda: shutil.rmtree(generated))
    subprocess.run(
        ["protoc", "-I", ROOT / "proto", f"--python_out={generated}",
         f"--grpc_python_out={generated}",
         f"--plugin=protoc-gen-grpc_python={shutil.which('grpc_python_plugin')}",
         *(ROOT / "proto").glob("matchprobe/v1/*.proto")], check=True)
    sys.path.insert(0, generated)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        del os.environ[name]


@pytest.fixture
def over_http(monkeypatch):
    """Servers serve HTTP too."""
    monkeypatch.setattr(Server, "serves_http", True)


@pytest.fixture(params=["grpc", "json", "proto"])
def transport(request, monkeypatch):
    """`Api` makes its calls over gRPC, and then over HTTP in each encoding."""
    from rpc import Api
    if request.param != "grpc":
        request.getfixturevalue("over_http")
        monkeypatch.setattr(Api, "codec", request.param)
    return request.param


@pytest.fixture
def server(tmp_path):
    server = Server(tmp_path).start()
    yield server
    server.kill()


@pytest.fixture(scope="session")
def postgres():
    postgres = Postgres()
    yield postgres
    postgres.close()


@pytest.fixture
def launch(tmp_path):
    """Starts servers, each with a directory of its own, and ends them with the test."""
    servers = []

    def start(*flags, database=None):
        servers.append(Server(tmp_path / f"server-{len(servers)}", database))
        return servers[-1].start(*flags)
    yield start
    for server in servers:
        server.kill()


@pytest.fixture(params=["sqlite", "postgres"])
def database(request):
    """A URL, or None for SQLite."""
    if request.param == "postgres":
        return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def servers(launch, database):
    """One server on SQLite, or two replicas on PostgreSQL."""
    return [launch("--snapshot-every", "20", database=database) for _ in range(1 + bool(database))]


@pytest.fixture
def cli(server, tmp_path):
    return Cli(server.address, tmp_path)


@pytest.fixture
def offline(tmp_path):
    """A command line whose server is a port that we hold and do not listen on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield Cli(f"127.0.0.1:{held.getsockname()[1]}", tmp_path)


@pytest.fixture
def evening(cli):
    """The command line, with the example in the pool `evening`."""
    cli("pool", "create", "evening", EXAMPLE / "pairs.csv", "--people", EXAMPLE / "people.csv")
    return cli


@pytest.fixture
def api(server):
    from rpc import Api
    api = Api(server.address)
    yield api
    api.channel.close()


@pytest.fixture
def datasets():
    if not os.environ.get("MATCHPROBE_DATASETS"):
        pytest.skip("MATCHPROBE_DATASETS is not set")
    return Path(os.environ["MATCHPROBE_DATASETS"]).resolve()
