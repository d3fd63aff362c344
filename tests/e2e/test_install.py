"""Matchprobe as installed outside the checkout."""

import shutil
import subprocess

import pytest
from harness import BIN, RELEASES, ROOT, clean_environment, dead_links


def run(*command, **options):
    done = subprocess.run(command, env=clean_environment(), capture_output=True, text=True,
                          **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def installed(tmp_path):
    run("cmake", "--install", BIN.parent, "--prefix", tmp_path / "prefix")
    return tmp_path / "prefix"


def test_the_package_plays_a_pool_and_needs_what_the_image_installs(tmp_path):
    run("cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", tmp_path)
    package, = tmp_path.glob("matchprobe_*.deb")
    run("dpkg-deb", "--extract", package, tmp_path)
    assert "No more dates" in run(ROOT / "scripts/demo.sh", tmp_path / "usr/bin", cwd=tmp_path)
    assert (tmp_path / "usr/lib/systemd/system/matchprobed.service").exists()
    assert dead_links(tmp_path / "usr/share/doc/matchprobe") == []
    needed = {entry.split()[0] for entry in run("dpkg-deb", "-f", package, "Depends").split(",")}
    listed = (ROOT / "deploy/packages/runtime.txt").read_text().split()
    assert needed - {"libc6", "libgcc-s1", "libstdc++6"} == set(listed)


def build_outside(source, installed):
    if "-fsanitize" in (BIN.parent / "CMakeCache.txt").read_text():
        pytest.skip("the library needs the sanitizers' runtime")
    project = shutil.copytree(source, installed.parent / "project")
    run("cmake", "-G", "Ninja", "-B", "build", f"-DCMAKE_PREFIX_PATH={installed}", cwd=project)
    run("cmake", "--build", "build", cwd=project)
    assert str(ROOT) not in (project / "build/build.ninja").read_text()
    return project / "build"


def test_an_outside_project_finds_and_uses_the_library(installed, server):
    built = build_outside(installed / "share/doc/matchprobe/examples/cpp", installed)
    assert run(built / "play_pool", server.address) == "ada and cy match.\n"


def test_programs_written_for_a_release_build_and_print_what_they_did(installed, server):
    built = build_outside(RELEASES, installed)
    printed = {path.parent.name: path.read_text() for path in RELEASES.glob("*/program.txt")}
    assert printed and printed == {name: run(built / name, server.address) for name in printed}
