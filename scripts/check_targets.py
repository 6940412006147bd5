"""Type-checks the crate and its tests for Windows and macOS, from Linux. Nothing is linked or run.

Usage: python3 scripts/check_targets.py [FOLDER]. It uses the cargo in FOLDER, or else that on the PATH.
The toolchain needs clippy and the standard library of each target: use `rustup target add`, or conda-forge's
`rust` with `rust-std-TARGET` of the same version.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGETS = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin"]

# A type check needs no C. This stands in for the compiler and the archiver, and leaves empty archives.
STUB = """#!/bin/sh
for word; do
  case $word in *.a | *.lib) printf '!<arch>\\n' >"${word#-out:}" ;; esac
done
"""


def settings(target: str, stub: Path) -> list[str]:
    versions = dict(re.findall(r'name = "(.*)"\nversion = "(.*)"', (ROOT / "Cargo.lock").read_text()))
    native, wrapper = (versions[name].replace(".", "_") for name in ("aws-lc-sys", "aws-lc-rs"))
    return [
        *(f"env.{tool}_{target}='{stub}'" for tool in ("CC", "AR")),
        # These two build scripts test the compiler, so they are replaced by what they would say.
        f"target.{target}.aws_lc_{native}.rustc-cfg=['universal', 'aws_lc_has_native_private_seed']",
        f"target.{target}.aws_lc_rs_{wrapper}_sys.rustc-cfg=[]",
        # Optimized macros and build scripts would take most of the time.
        "profile.dev.package.'*'.opt-level=0",
    ]


def main(toolchain: list[str]) -> int:
    path = os.pathsep.join([*(str(Path(folder).resolve()) for folder in toolchain), os.environ["PATH"]])
    stub = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "stub-compiler"
    stub.parent.mkdir(parents=True, exist_ok=True)
    stub.write_text(STUB)
    stub.chmod(0o755)
    command = ["cargo", "clippy", "--locked", "--all-targets", "--keep-going"]
    for target in TARGETS:
        command += ["--target", target, *(f"--config={setting}" for setting in settings(target, stub))]
    return subprocess.run([*command, "--", "-D", "warnings"], cwd=ROOT, env=os.environ | {"PATH": path}, check=False).returncode


if __name__ == "__main__":
    if len(sys.argv) > 2 or not all(Path(folder, "cargo").exists() for folder in sys.argv[1:]):
        sys.exit(__doc__)
    sys.exit(main(sys.argv[1:]))
