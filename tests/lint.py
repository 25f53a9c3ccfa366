#!/usr/bin/env python3
"""lint.py BUILD [FILE...]: compiles each source file alone, so that a missing include shows, and runs clang-tidy.

Nearly all the time would go into the same headers again and again. So clang-tidy takes the build's unity batches,
and the headers that save most are precompiled. A file only gets one that it includes anyway.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(sys.argv[1]).resolve()
CLANG = "clang++-22"
COMMON = ["-std=c++20", "-fPIC", "-pthread", "-DNDEBUG", "-DQT_NO_DEBUG", "-Wno-unknown-warning-option"]
# Precompiling a header takes as long as parsing it this often.
PCH_COST = 3
# Huge pages for malloc save a fifth of the time.
os.environ["GLIBC_TUNABLES"] = "glibc.malloc.hugetlb=1"

Flags = list[str]
# A header, and the definitions that it is read with.
Candidate = tuple[Path, tuple[str, ...]]


def run_all(commands: Iterable[list[str]]) -> None:
    def fails(command: list[str]) -> bool:
        done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
        print(done.stdout if done.returncode else "", end="", flush=True)
        return done.returncode != 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        if sum(pool.map(fails, commands)):
            sys.exit(1)


def read_build() -> tuple[dict[Path, Flags], dict[Path, list[Path]]]:
    """The flags of each file that is compiled, and the project's sources in it."""
    flags: dict[Path, Flags] = {}
    members: dict[Path, list[Path]] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        words = shlex.split(entry["command"])
        sources = map(Path, re.findall(r'#include "(.*)"', file.read_text())) if file.parent.name == "Unity" else [file]
        ours = [source for source in sources if BUILD not in source.parents]
        if file.parent.name == "Unity":  # without what the build generates
            file = file.with_suffix(".lint.cpp")
            file.write_text("".join(f'#include "{each}" // NOLINT(bugprone-suspicious-include)\n' for each in ours))
        members[file] = ours
        own = [word for word in words[1:words.index("-o")] if not word.startswith("-O")]
        flags.update((each, own + COMMON) for each in [file, *members[file]])
    for example in ROOT.glob("docs/examples/**/*.cpp"):
        flags[example] = [f"-I{ROOT}/engine/api", *COMMON]
        members[example] = [example]
    return flags, members


@cache
def resolved(name: str) -> Path:
    return Path(name).resolve()


def includes_of(files: dict[Path, Flags]) -> dict[Path, frozenset[Path]]:
    """Directly or not, and with the file itself."""
    listing = BUILD / "scan.json"
    listing.write_text(json.dumps([
        {"directory": str(BUILD), "file": str(file), "arguments": [CLANG, *flags, "-w", "-xc++", "-c", str(file)]}
        for file, flags in files.items()]))
    scan = subprocess.run(["clang-scan-deps-22", "-format=experimental-full", "-compilation-database", listing],
                          stdout=subprocess.PIPE, check=False)
    if scan.returncode:
        sys.exit(1)
    return {Path(command["input-file"]): frozenset(map(resolved, command["file-deps"]))
            for unit in json.loads(scan.stdout)["translation-units"] for command in unit["commands"]}


def precompile(files: dict[Path, Flags]) -> dict[Path, Flags]:
    """For each file, the flags that give it the largest of the precompiled headers that it includes."""
    includes = includes_of(files)
    users: dict[Candidate, list[Path]] = {}
    for file, headers in includes.items():
        # QTest has more in it if a target links more of Qt.
        is_test = any(header.name == "QTest" for header in headers)
        defines = tuple(flag for flag in files[file] if is_test and flag.startswith("-DQT_"))
        for header in headers:
            if ROOT in header.parents and header.suffix == ".h" or header.name in ("QObject", "QWidget", "QTest"):
                users.setdefault((header, defines), []).append(file)
    stubs: dict[Path, Flags] = {}
    savers: dict[Path, list[Path]] = {}
    for (header, defines), them in users.items():
        if len(them) > PCH_COST:
            stub = BUILD / f"header-{len(stubs)}.h"
            stub.write_text(f'#include "{header}"\n')
            stubs[stub] = [flag for flag in files[them[0]] if not flag.startswith("-D")] + [*defines, *COMMON]
            savers[stub] = them
    size = {stub: len(headers) for stub, headers in includes_of(stubs).items()} if stubs else {}
    chosen: dict[Path, Path] = {}

    def gains(stub: Path) -> dict[Path, int]:
        each = {file: size[stub] - (size[chosen[file]] if file in chosen else 0) for file in savers[stub]}
        return {file: gain for file, gain in each.items() if gain > 0}

    def worth(stub: Path) -> int:
        return sum(gains(stub).values()) - PCH_COST * size[stub]

    while stubs and worth(best := max(stubs, key=worth)) > 0:
        chosen.update(dict.fromkeys(gains(best), best))
    run_all([CLANG, *stubs[stub], "-w", "-fpch-instantiate-templates", "-xc++-header", str(stub), "-o", f"{stub}.pch"]
            for stub in set(chosen.values()))
    return {file: ["-include-pch", f"{chosen[file]}.pch"] if file in chosen else [] for file in files}


def main() -> None:
    flags, members = read_build()
    if len(sys.argv) > 2:
        members = {file: [file] for file in map(resolved, sys.argv[2:]) if file.suffix == ".cpp"}
    batches = {batch: sources for batch, sources in members.items() if sources}
    if not batches:
        return
    pch = precompile({source: flags[source] for sources in batches.values() for source in sources})
    tidy = ["clang-tidy-22", "--quiet", f"--config-file={ROOT}/.clang-tidy"]
    # In a batch nothing can be missed any more, so any of its files' headers will do.
    commands = [[*tidy, str(batch), "--", *flags[batch], *pch[sources[0]]] for batch, sources in batches.items()]
    commands += [[CLANG, "-fsyntax-only", "-w", str(source), *flags[source], *pch[source]]
                 for batch, sources in batches.items() for source in sources if source != batch]
    run_all(commands)


if __name__ == "__main__":
    main()
