"""Fuzzes the parsers and the edit engine with libFuzzer, on the stable toolchain.

Each target keeps its corpus, log and faults in fuzz/target/NAME.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
# A target's file in src/targets says how its inputs are laid out.
SEEDS: dict[str, list[str]] = json.loads((HERE / "seeds.json").read_bytes())
COVERAGE = [
    "-Copt-level=1",
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=4",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
]
LIMITS = ["-max_len=2048", "-timeout=30", "-print_final_stats=1"]


def build(jobs: int) -> None:
    # The product's lock file, so that the parsers are fuzzed in the versions that ship.
    shutil.copy(HERE.parent / "Cargo.lock", HERE)
    command = ["cargo", "rustc", "--quiet", f"--jobs={jobs}", "--target-dir=target", "--", *COVERAGE]
    subprocess.run(command, cwd=HERE, check=True)


def prepare(target: str) -> Path:
    """Gives the target's folder. The faults of the last run join its corpus, to be tried again."""
    folder = HERE / "target" / target
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]):
        (corpus / f"seed-{number}").write_bytes(seed.encode())
    for report in folder.glob("faults/*.txt"):
        report.with_suffix("").replace(corpus / f"fault-{report.stem}")
        report.unlink()
    return folder


def fuzz(target: str, seconds: int) -> bool:
    """Runs one target, prints how it went, and tells whether it was clean."""
    folder = prepare(target)
    command = [str(HERE / "target/debug/jsonmodel-fuzz"), f"-max_total_time={seconds}", *LIMITS, "corpus"]
    with (folder / "log").open("w") as log:
        run = subprocess.run(command, cwd=folder, env={**os.environ, "TARGET": target}, stderr=log, check=False)
    done = re.search(r"^Done (.*)", (folder / "log").read_text(errors="replace"), re.MULTILINE)
    faults = sorted(folder.glob("faults/*.txt")) + ([folder / "log"] if run.returncode else [])
    lines = [f"{target}: {'FAILED' if faults else 'clean'}; {done[1] if done else 'ended early'}"]
    lines += [f"  see {fault.relative_to(HERE.parent)}" for fault in faults]
    print("\n".join(lines), flush=True)
    return not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seconds", nargs="?", type=int, default=600, help="for each target (default: 600)")
    parser.add_argument("targets", nargs="*", help=f"of {', '.join(SEEDS)} (default: all)")
    parser.add_argument("-j", "--jobs", type=int, default=1, help="targets or compilers at a time (default: 1)")
    options = parser.parse_args()
    if unknown := [target for target in options.targets if target not in SEEDS]:
        parser.error(f"no such target: {', '.join(unknown)}")
    # To libFuzzer, no seconds mean no end.
    if min(options.seconds, options.jobs) < 1:
        parser.error("seconds and jobs must be at least 1")
    build(options.jobs)
    with ThreadPoolExecutor(options.jobs) as pool:
        clean = list(pool.map(lambda target: fuzz(target, options.seconds), options.targets or SEEDS))
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
