"""The files of deploy/: validated, and their commands and environments run as local processes.

Only three things are changed: volumes become directories, ports become free ones on loopback, and
the tests' own PostgreSQL stands in for its image, with the same user and password.
"""

import configparser
import contextlib
import json
import re
import shlex
import ssl
import subprocess
import urllib.request

import pytest
import yaml
from harness import BIN, ROOT, Cli, clean_environment, eventually, free_port, play_example
from postgres import Postgres

DEPLOY = ROOT / "deploy"
DOCKERFILE = (ROOT / "Dockerfile").read_text()
IMAGE_COMMAND = json.loads(re.search(r"^CMD (.*)", DOCKERFILE, re.M)[1])
IMAGE_ENVIRONMENT = dict(re.findall(r"^ENV (\w+)=(.*)", DOCKERFILE, re.M))


class Container:
    def __init__(self, stack, environment, places):
        self.stack = stack
        self.address = f"127.0.0.1:{free_port()}"
        self.http = f"127.0.0.1:{free_port()}"
        self.places = {"0.0.0.0:50051": self.address, "127.0.0.1:50051": self.address,
                       "0.0.0.0:8080": self.http, "127.0.0.1:8080": self.http,
                       "0.0.0.0:9090": "127.0.0.1:0", **places}
        self.environment = clean_environment(
            **{name: self.local(value) for name, value in environment.items()})
        self.environment["PATH"] = f"{BIN}:{self.environment['PATH']}"
        assert self.environment.get("MATCHPROBE_LISTEN", self.address) == self.address
        assert self.environment.get("MATCHPROBE_HTTP", self.http) == self.http

    def local(self, text):
        return re.sub("|".join(map(re.escape, self.places)),
                      lambda found: str(self.places[found[0]]), text)

    def spawn(self, command):
        process = subprocess.Popen([*map(self.local, command)], env=self.environment)
        self.stack.callback(process.wait)
        self.stack.callback(process.kill)
        return process

    def wait_until(self, check):
        eventually(lambda: self.spawn(check).wait() == 0)

    def serves_https(self):
        trust = ssl.create_default_context(
            cafile=f"{self.environment['MATCHPROBE_CREDENTIALS']}/server.crt")
        return urllib.request.urlopen(f"https://{self.http}/health", context=trust).status == 200

    def cli(self, directory, **more):
        cli = Cli(self.address, directory)
        cli.environment = {**self.environment, **cli.environment, **more}
        return cli


@pytest.fixture
def stack():
    with contextlib.ExitStack() as stack:
        yield stack


def read_compose(name):
    """As docker-compose itself reads it."""
    return yaml.safe_load(subprocess.run(
        ["docker-compose", "--file", DEPLOY / name, "config"], check=True,
        stdout=subprocess.PIPE).stdout)["services"]


def from_service(stack, service, directory, places=()):
    mounts = {}
    for volume in service["volumes"]:
        name, path = volume.split(":")[:2]
        mounts[path] = directory / name
        mounts[path].mkdir(exist_ok=True)
    return Container(stack, {**IMAGE_ENVIRONMENT, **service.get("environment", {})},
                     {**mounts, **dict(places)})


def start_database(stack, user, password):
    postgres = Postgres(user, password)
    stack.callback(postgres.close)
    postgres.new_database(user)
    return {"database:5432": f"127.0.0.1:{postgres.port}"}


def test_compose_with_one_server(stack, tmp_path):
    service = read_compose("docker-compose.yml")["matchprobed"]
    container = from_service(stack, service, tmp_path)
    process = container.spawn(IMAGE_COMMAND)
    container.wait_until(service["healthcheck"]["test"][1:])
    cli = container.cli(tmp_path)
    played = play_example(cli)
    assert container.serves_https()
    assert "needs a token" in cli.error("pool", "list", "--token-file", "/dev/null")

    process.terminate()
    assert process.wait(60) == 0
    container.spawn(IMAGE_COMMAND)
    assert cli("pool", "show", "evening", "--retry-for", 60) == played
    (tmp_path / "data/credentials/first.token").unlink()
    container.wait_until(service["healthcheck"]["test"][1:])


def test_compose_with_replicas(stack, tmp_path):
    services = read_compose("docker-compose.replicas.yml")
    settings = services["database"]["environment"]
    password_file = from_service(stack, services["database"], tmp_path).local(
        settings["POSTGRES_PASSWORD_FILE"])
    passwords = set()
    for _ in range(2):
        maker = from_service(stack, services["password"], tmp_path)
        assert maker.spawn(services["password"]["command"]).wait() == 0
        with open(password_file) as file:
            passwords.add(file.read())
    password, = passwords
    assert len(password) == 48
    database = start_database(stack, settings["POSTGRES_USER"], password)

    replicas = [from_service(stack, services[f"replica-{n}"], tmp_path, database) for n in (1, 2)]
    for replica in replicas:
        replica.spawn(IMAGE_COMMAND)
    for replica in replicas:
        replica.wait_until(services["replica-1"]["healthcheck"]["test"][1:])
    first, second = (replica.cli(tmp_path) for replica in replicas)
    assert play_example(first) == second("pool", "show", "evening")
    assert all(replica.serves_https() for replica in replicas)


def test_kubernetes(stack, tmp_path):
    workloads = {entry["kind"]: entry["spec"] for file in (DEPLOY / "kubernetes").iterdir()
                 for entry in yaml.safe_load_all(file.read_text())}
    server, database = (workloads[kind]["template"]["spec"]["containers"][0]
                        for kind in ("Deployment", "StatefulSet"))

    def environment(container):
        return {entry["name"]: entry.get("value") or str(entry["valueFrom"]["secretKeyRef"]["name"])
                for entry in container["env"]}

    secret = tmp_path / "credentials"
    subprocess.run([BIN / "matchprobed", "init", secret, "--tls-names", "matchprobe"], check=True)
    token = (secret / "first.token").read_text()
    (secret / "first.token").unlink()
    settings = environment(database)
    places = {server["volumeMounts"][0]["mountPath"]: secret,
              **start_database(stack, settings["POSTGRES_USER"], settings["POSTGRES_PASSWORD"])}
    pods = [Container(stack, {**IMAGE_ENVIRONMENT, **environment(server)}, places)
            for _ in range(workloads["Deployment"]["replicas"])]
    for pod in pods:
        pod.spawn(IMAGE_COMMAND)
        pod.wait_until(server["readinessProbe"]["exec"]["command"])
    first, second = (pod.cli(tmp_path, MATCHPROBE_TOKEN=token) for pod in pods)
    assert play_example(first) == second("pool", "show", "evening")
    assert all(pod.serves_https() for pod in pods)


def test_systemd(stack, tmp_path):
    text = (DEPLOY / "matchprobed.service").read_text()
    unit = tmp_path / "matchprobed.service"
    unit.write_text(text.replace("ExecStart=", f"ExecStart={BIN}/"))
    verified = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True)
    assert verified.returncode == 0 and unit.name not in verified.stderr, verified.stderr

    parser = configparser.ConfigParser(strict=False)
    parser.read_string(text)
    service = parser["Service"]
    container = Container(stack, dict(re.findall(r"^Environment=(\w+)=(.*)", text, re.M)),
                          {f"/var/lib/{service['StateDirectory']}": tmp_path})
    container.spawn(shlex.split(service["ExecStart"]))
    eventually((tmp_path / "credentials/tokens").exists)
    cli = container.cli(tmp_path, MATCHPROBE_CA="credentials/server.crt",
                        MATCHPROBE_TOKEN_FILE="credentials/first.token")
    cli("server", "health", "--retry-for", 60)
    play_example(cli)
    assert container.serves_https()
