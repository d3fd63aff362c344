"""A real PostgreSQL of the tests' own, from the distribution's package, on a free loopback port."""

import contextlib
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
    def __init__(self, user="matchprobe", password="a-database-secret", standby_of=None):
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
        make = ([program("pg_basebackup"), "--no-sync", "--write-recovery-conf",
                 "--checkpoint=fast", "-d", standby_of.url(), "-D", "data"] if standby_of else
                [program("initdb"), "--no-sync", "--no-locale", "--auth=scram-sha-256",
                 "--pwfile=password", "--username", user, "data"])
        subprocess.run(make, check=True, capture_output=True, **self.options)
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

    def reload(self, setting, value):
        """Changes a setting under the sessions that are open."""
        run_sql(self.url(), f"ALTER SYSTEM SET {setting} = '{value}'")
        run_sql(self.url(), "SELECT pg_reload_conf()")
        eventually(lambda: run_sql(self.url(), f"SHOW {setting}") == f"{value}\n")

    def crash(self):
        """Its next start has to recover from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def close(self):
        self.crash()
        shutil.rmtree(self.directory)

    def url(self, name="postgres"):
        return f"postgresql://{self.user}:{self.password}@127.0.0.1:{self.port}/{name}"

    def new_database(self, name=None):
        self.count += 1
        name = name or f"test_{self.count}"
        run_sql(self.url(), f"CREATE DATABASE {name}")
        return self.url(name)


@contextlib.contextmanager
def pooler(postgres):
    """PgBouncer in transaction mode. Gives its port."""
    port = free_port()
    (postgres.directory / "users").write_text(f'"{postgres.user}" "{postgres.password}"\n')
    (postgres.directory / "pooler.ini").write_text(f"""
[databases]
* = host=127.0.0.1 port={postgres.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = users
pool_mode = transaction
; So that nothing can lean on what an earlier transaction left in a session.
server_reset_query_always = 1
""")
    process = subprocess.Popen([shutil.which("pgbouncer") or "/usr/sbin/pgbouncer", "--quiet",
                                "pooler.ini"], **postgres.options)
    try:
        url = postgres.url().replace(f":{postgres.port}/", f":{port}/")
        eventually(lambda: subprocess.run([program("pg_isready"), "-q", "-d", url]).returncode == 0)
        yield port
    finally:
        process.kill()
        process.wait()


def run_sql(url, sql):
    return subprocess.run([program("psql"), "-XqAt", "-d", url, "-c", sql], check=True, text=True,
                          stdout=subprocess.PIPE,
                          env=clean_environment(PGOPTIONS="-c search_path=matchprobe")).stdout
