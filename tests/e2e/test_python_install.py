"""Installs the Python package as users would, and runs tests/python on what is installed."""

import shutil
import subprocess
import sys

import pytest
from harness import BIN, OUTER_ENVIRONMENT, ROOT, clean_environment

PACKAGE = ROOT / "client/python"
OFFLINE = ["--no-index", "--no-deps", "--no-build-isolation", "--quiet"]


def run(*command, **options):
    options.setdefault("env", clean_environment())
    subprocess.run(command, check=True, **options)


def copy_source(target):
    return shutil.copytree(PACKAGE, target, ignore=shutil.ignore_patterns("__pycache__"))


def run_tests(python, directory):
    run(python, "-B", "-m", "pytest", "--quiet", ROOT / "tests/python", cwd=directory,
        env=clean_environment(MATCHPROBE_BIN=str(BIN)))


def test_the_generated_files_follow_the_protos(tmp_path):
    run(sys.executable, PACKAGE / "generate.py", tmp_path)
    assert len(list(tmp_path.iterdir())) == 3
    for file in tmp_path.iterdir():
        assert file.read_bytes() == (PACKAGE / "matchprobe" / file.name).read_bytes(), (
            "run client/python/generate.py")


def test_from_a_git_url_with_debians_libraries(tmp_path, pytestconfig):
    repository = tmp_path / "repository"
    copy_source(repository / "client/python")
    for command in ["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message=Add"]:
        run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *command,
            cwd=repository)
    run(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(python, "-m", "pip", "install", *OFFLINE,
        f"git+file://{repository}#subdirectory=client/python")
    shutil.rmtree(repository)
    run_tests(python, tmp_path)
    run(python, "-c", "import matchprobe.v1.service_pb2_grpc; matchprobe.Client",
        env=clean_environment(PYTHONPATH=pytestconfig.generated), cwd=tmp_path)


@pytest.mark.skipif(not shutil.which("micromamba"), reason="there is no micromamba")
def test_from_a_wheel_with_conda_forges_current_libraries(tmp_path):
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, copy_source(tmp_path / "source"),
        cwd=tmp_path)
    run("micromamba", "create", "--yes", "--quiet", "--prefix", tmp_path / "conda", "--channel",
        "conda-forge", "grpcio", "protobuf", "pandas", "pip", "pytest", env=OUTER_ENVIRONMENT)
    python = tmp_path / "conda/bin/python"
    run(python, "-m", "pip", "install", "--no-index", "--quiet", *tmp_path.glob("*.whl"))
    run_tests(python, tmp_path)
