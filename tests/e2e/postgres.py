"""A real PostgreSQL of the tests' own, from the distribution's package, on a free loopback port."""

import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

from harness import clean_environment, eventually, free_port


def program(name):
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    return found[-1] if found else name


class Postgres:
    def __init__(self, user="matchprobe", password="a-database-secret"):
        self.user, self.password, self.port = user, password, free_port()
        self.directory = Path(tempfile.mkdtemp())
        self.count = 0
        # It refuses to run as root.
        self.options = {"cwd": self.directory, "env": clean_environment(),
                        "user": "nobody" if os.geteuid() == 0 else None}
        (self.directory / "password").write_text(password)
        if self.options["user"]:
            for path in self.directory, self.directory / "password":
                shutil.chown(path, "nobody")
        subprocess.run([program("initdb"), "--no-sync", "--no-locale", "--auth=scram-sha-256",
                        "--pwfile=password", "--username", user, "data"],
                       check=True, capture_output=True, **self.options)
        self.start()

    def start(self, *settings):
        with open(self.directory / "log", "a") as log:
            self.process = subprocess.Popen(
                [program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port),
                 "-k", "", *settings], stderr=log, **self.options)
        eventually(self.is_ready)

    def is_ready(self):
        assert self.process.poll() is None, (self.directory / "log").read_text()
        return subprocess.run([program("pg_isready"), "-q", "-d", self.url()]).returncode == 0

    def crash(self):
        """Its next start has to recover from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def remove(self):
        self.crash()
        shutil.rmtree(self.directory)

    def url(self, name="postgres"):
        return f"postgresql://{self.user}:{self.password}@127.0.0.1:{self.port}/{name}"

    def new_database(self, name=None):
        self.count += 1
        name = name or f"test_{self.count}"
        run_sql(self.url(), f"CREATE DATABASE {name}")
        return self.url(name)


def run_sql(url, sql):
    return subprocess.run([program("psql"), "-XqAt", "-d", url, "-c", sql], check=True, text=True,
                          stdout=subprocess.PIPE,
                          env=clean_environment(PGOPTIONS="-c search_path=matchprobe")).stdout
