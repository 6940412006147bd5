"""Installs HEAD in each supported way, outside the checkout, and runs the main job with the result.

Usage: python3 scripts/try_installs.py [--quick]. With --quick the builds are not optimized.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, folder: Path) -> None:
    subprocess.run(command, cwd=folder, check=True)


def use(way: str, binary: Path, folder: Path) -> None:
    run(binary, "check", "--quiet", ROOT / "examples/shop", folder=folder)
    faulty = [binary, "check", "user.json", "--schema", "user.model.json"]
    report = subprocess.run(faulty, cwd=ROOT / "examples/first", capture_output=True, text=True, check=False)
    if report.returncode != 1 or "did you mean `email`?" not in report.stdout:
        sys.exit(f"{way}: the faulty example gave exit code {report.returncode}\n{report.stdout}{report.stderr}")
    print(f"{way}: works", flush=True)


def main(scratch: Path) -> None:
    os.environ.setdefault("CARGO_TARGET_DIR", str(scratch / "target"))
    if "--quick" in sys.argv:
        os.environ.update(CARGO_PROFILE_RELEASE_OPT_LEVEL="0", CARGO_PROFILE_RELEASE_LTO="off")
    run("git", "clone", "--quiet", ROOT, "clone", folder=scratch)
    clone = scratch / "clone"

    for way, flags in (("git-locked", ["--locked"]), ("git", [])):
        run("cargo", "install", "--quiet", "--git", clone.as_uri(), "jsonmodel", "--root", way, *flags, folder=scratch)
        use(way, scratch / way / "bin/jsonmodel", scratch)

    run("cargo", "package", "--quiet", "--no-verify", folder=clone)
    crate = next(Path(os.environ["CARGO_TARGET_DIR"]).glob("package/jsonmodel-*.crate"))
    run("tar", "xf", crate, folder=scratch)
    run("cargo", "install", "--quiet", "--locked", "--path", crate.stem, "--root", "crate", folder=scratch)
    use("crate", scratch / "crate/bin/jsonmodel", scratch)

    run(sys.executable, "-m", "venv", "venv", folder=scratch)
    tools = scratch / "venv/bin"
    run(tools / "pip", "install", "--quiet", "maturin", folder=scratch)
    run(tools / "maturin", "build", "--quiet", "--release", "--out", scratch / "wheels", folder=clone)
    run(tools / "pip", "install", "--quiet", *(scratch / "wheels").glob("*.whl"), folder=scratch)
    use("wheel", tools / "jsonmodel", scratch)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
