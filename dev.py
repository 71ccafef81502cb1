#!/usr/bin/env python3
"""Sets up what Molumen needs on this machine, and then runs, tests, packs or times it.

Any Python from 3.8 on can run this file; the work happens in virtual environments under .venv/.
"""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from scripts import environments
from scripts.environments import BLENDERS, ROOT, run


def demo(options: argparse.Namespace) -> None:
    """Render a bundled calculation to a PNG."""
    python = environments.any_blender()
    run(python, "-m", "molumen", "demo", "-o", Path(options.output).resolve())


def test(options: argparse.Namespace) -> None:
    """Lint, check types and imports, and run the tests on each Blender."""
    pythons = {name: environments.blender(name, "test") for name in options.blender or BLENDERS}
    newest = pythons[max(pythons)]
    if options.window:
        run(newest, "-m", "scripts.window_test", *options.rest)
        return
    if not options.rest:
        run(newest, "-m", "ruff", "check")
        run(newest, "-m", "ruff", "format", "--check")
        run(newest, "-m", "mypy", "--cache-dir", os.devnull)  # a stale cache can crash it
        run(newest.with_name("lint-imports"), "--no-logo")
    # Side by side, each on one thread of BLAS: a test seldom keeps two cores busy.
    threads = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

    def pytest(python: Path) -> subprocess.CompletedProcess:
        command = [python, "-m", "pytest", "-q", "-p", "no:cacheprovider", *options.rest]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(command, cwd=ROOT, env={**os.environ, **threads}, **output)

    print(f"Testing on Blender {' and '.join(pythons)}; that takes a few minutes.", flush=True)
    failed = []
    with ThreadPoolExecutor() as pool:
        for name, done in zip(pythons, pool.map(pytest, pythons.values())):  # noqa: B905
            print(f"Blender {name}\n{done.stdout.decode(errors='replace')}", flush=True)
            failed += [name] if done.returncode else []
    if failed:
        sys.exit(f"Tests failed on Blender {' and '.join(failed)}.")


def package(options: argparse.Namespace) -> None:
    """Build the extension zips in dist/."""
    run(environments.any_blender(), "-m", "scripts.package", *options.rest)


def bench(options: argparse.Namespace) -> None:
    """Install the peers, time them beside Molumen, and write the table and the chart."""
    run(environments.any_blender("bench"), "-m", "benchmarks.run", *options.rest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    parsers = {}
    for command in (demo, test, package, bench):
        parsers[command] = commands.add_parser(command.__name__, help=command.__doc__)
        parsers[command].set_defaults(command=command)
    parsers[demo].add_argument("-o", "--output", default="demo.png")
    parsers[test].add_argument("--blender", action="append", choices=BLENDERS)
    parsers[test].add_argument("--window", action="store_true", help="drive a real Blender")
    # What is not known here goes on to pytest, or to the script that does the work.
    options, rest = parser.parse_known_args()
    if rest and options.command is demo:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    options.rest = rest
    options.command(options)


if __name__ == "__main__":
    main()
