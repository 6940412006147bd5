"""Tries the hooks of HEAD with the real pre-commit, in a scratch repository.

Usage: python3 scripts/try_hooks.py [BINARY]. With a binary the `-system` hooks are tried, and
without one those that pre-commit builds itself.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def commit(repository: Path, files: dict[str, str], stopped_with: str | None) -> None:
    """Commits the files, and expects the hooks to pass or to stop it with these words."""
    for name, text in files.items():
        (repository / name).parent.mkdir(exist_ok=True)
        (repository / name).write_text(text)
    subprocess.run(["git", "add", "--all"], cwd=repository, check=True)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "--message", "test"]
    done = subprocess.run(git, cwd=repository, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    if (done.returncode == 0) != (stopped_with is None) or (stopped_with or "") not in done.stdout:
        sys.exit(f"committing {list(files)} did not go as expected:\n{done.stdout}")
    print(f"{list(files) or 'what is there'}: {f'stopped with {stopped_with}' if stopped_with else 'passed'}", flush=True)


def main(scratch: Path) -> None:
    suffix = "-system" if len(sys.argv) > 1 else ""
    if suffix:
        os.environ["PATH"] = f"{Path(sys.argv[1]).resolve().parent}{os.pathsep}{os.environ['PATH']}"
    os.environ["PRE_COMMIT_HOME"] = str(scratch / "home")
    repository = Path(shutil.copytree(ROOT / "examples/shop", scratch / "shop"))
    subprocess.run([sys.executable, "-m", "venv", scratch / "venv"], check=True)
    subprocess.run([scratch / "venv/bin/pip", "install", "--quiet", "pre-commit"], check=True)
    subprocess.run(["git", "init", "--quiet"], cwd=repository, check=True)
    subprocess.run([scratch / "venv/bin/pre-commit", "install"], cwd=repository, check=True)

    revision = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    hooks = [{"id": f"jsonmodel-{job}{suffix}"} for job in ("fmt", "check", "schema-diff")]
    config = json.dumps({"repos": [{"repo": str(ROOT), "rev": revision, "hooks": hooks}]})
    settings = 'exclude = ["vendor"]\n' + (repository / "jsonmodel.toml").read_text()
    commit(repository, {".pre-commit-config.yaml": config, "jsonmodel.toml": settings}, None)

    person = (repository / "people/p1.json").read_text().replace("p1", "p3")
    commit(repository, {"people/p3.json": person.replace("email", "emial")}, "did you mean `email`?")
    commit(repository, {"people/p3.json": person.replace("2023-03-14", "14 Mar 2023")}, "files were modified by this hook")
    commit(repository, {}, None)
    if (repository / "people/p3.json").read_text() != person:
        sys.exit("fmt did not fix the date")
    commit(repository, {"vendor/broken.json": "{", "vendor/broken.schema.json": "{"}, None)
    model = (repository / "shop.model.json").read_text()
    commit(repository, {"shop.model.json": model.replace('"datetime"', '"datetime!"')}, "people/p1.json:1:1")
    commit(repository, {"shop.model.json": model.replace('"minimum": "0"', '"minimum": "1"')}, "error[breaking]")
    subprocess.run(["git", "reset", "--quiet", "--hard"], cwd=repository, check=True)
    (repository / "people/p1.json").unlink()
    commit(repository, {}, "dangling-reference")
    subprocess.run(["git", "reset", "--quiet", "--hard"], cwd=repository, check=True)

    config = json.dumps({"repos": [{"repo": str(ROOT), "rev": revision, "hooks": [{"id": f"jsonmodel-fix{suffix}"}]}]})
    untidy = person.replace("p3", "p4").replace(": ", ":  ")
    files = {".pre-commit-config.yaml": config, "people/p4.json": untidy.replace("2023-03-14", "14 Mar 2023")}
    commit(repository, files, "files were modified by this hook")
    commit(repository, {}, None)
    if (repository / "people/p4.json").read_text() != untidy:
        sys.exit("check --fix did not fix the date and nothing else")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
