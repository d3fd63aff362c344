"""Runs clang-tidy on the files given, with the flags of the release build.

Nearly all of its time would go into the libraries' headers, and it cannot read GCC's precompiled
ones. So Clang precompiles the same headers first, and files that the build compiles as one are
checked as one.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

LINT = Path("build/lint").resolve()
GCC_HEADER = re.compile(r"-Winvalid-pch (-x c\+\+-header )?-include \S*/([^/ ]+)\.dir/\S+")


def run(command: list[str]) -> bool:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    print(re.sub(r"(?m)^\d+ warnings? generated\.\n", "", done.stdout), end="", flush=True)
    return done.returncode == 0


def run_all(commands: list[list[str]]) -> bool:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        return all(list(threads.map(run, commands)))


def units_of(files: list[str], compiled: list[str]) -> list[str]:
    """What to run on so as to cover the files, the largest first."""
    covered_by = {included: unity for unity in compiled if "/Unity/" in unity
                  for included in re.findall(r'#include "(.*)"', Path(unity).read_text())}
    units = Counter(covered_by.get(str(Path(file).resolve()), file) for file in files)
    return [unit for unit, _ in units.most_common()]


def main(files: list[str]) -> bool:
    headers, sources = [], []
    for entry in json.loads(Path("build/release/compile_commands.json").read_text()):
        found = GCC_HEADER.search(entry["command"])
        if found and found[1]:
            headers.append(["clang++-22", *shlex.split(entry["command"][:found.start()])[1:], "-w",
                            "-fpch-instantiate-templates", "-x", "c++-header",
                            entry["file"].removesuffix(".cxx"), "-o", f"{LINT}/{found[2]}.pch"])
            continue
        if found:
            precompiled = shlex.quote(f"{LINT}/{found[2]}.pch")
            entry["command"] = entry["command"].replace(found[0], f"-include-pch {precompiled}")
        sources.append(entry)
    LINT.mkdir(exist_ok=True)
    (LINT / "compile_commands.json").write_text(json.dumps(sources))
    units = units_of(files, [entry["file"] for entry in sources])
    return run_all(headers) and run_all(
        [["clang-tidy-22", "-p", str(LINT), "--quiet", unit] for unit in units])


if __name__ == "__main__":
    sys.exit(0 if main(sys.argv[1:]) else 1)
