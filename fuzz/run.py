"""Fuzzes each parser with libFuzzer, on the stable toolchain: python3 fuzz/run.py [SECONDS [TARGET...]]."""

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
SEEDS = {
    "json": ['{"a": [1.5e3, true, null, "\\u00e9"]}', "{b: 0x1F, /* c */ 'd': .5, // e\n}"],
    "dates": ["Fri, 05 Jan 2024 10:00:00 GMT", "2024-01-05T10:00:00.5+02:00", "3/4/2024 9:05 pm"],
    "decimals": ["-1,234.50", "1 234,5e-3"],
    "types": ["list<geo.Address | null>!", "tuple<a, map<b>>"],
}
COVERAGE = [
    "-Copt-level=2",
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=4",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
]


def start(target: str, seconds: str) -> subprocess.Popen[bytes]:
    folder = HERE / "target" / target
    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(SEEDS[target]):
        (folder / "corpus" / f"seed-{number}").write_text(seed)
    command = [str(HERE / "target/debug/jsonmodel-fuzz"), f"-max_total_time={seconds}", "-max_len=2048", "corpus"]
    with (folder / "log").open("w") as log:
        return subprocess.Popen(command, cwd=folder, env={**os.environ, "TARGET": target}, stderr=log)


def main() -> int:
    seconds = sys.argv[1] if len(sys.argv) > 1 else "600"
    subprocess.run(["cargo", "rustc", "--quiet", "--target-dir", "target", "--", *COVERAGE], cwd=HERE, check=True)
    runs = {target: start(target, seconds) for target in sys.argv[2:] or SEEDS}
    for target, run in runs.items():
        verdict = "clean" if run.wait() == 0 else f"FAILED, see fuzz/target/{target}/log"
        print(f"{target}: {verdict}; {(HERE / 'target' / target / 'log').read_text().splitlines()[-1]}")
    return max(run.returncode != 0 for run in runs.values())


if __name__ == "__main__":
    sys.exit(main())
