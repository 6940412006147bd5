"""Tries the server in a real Neovim, with the configuration that the manual gives.

Usage: python3 scripts/try_neovim.py BINARY. It uses the Neovim on the PATH if that is 0.11 or later,
and otherwise installs conda-forge's with micromamba, since Debian 12 has only 0.7.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def neovim(scratch: Path) -> str:
    found = shutil.which("nvim")
    is_recent = ["--clean", "--headless", "+if !has('nvim-0.11') | cquit | endif", "+quit"]
    if found and subprocess.run([found, *is_recent], check=False).returncode == 0:
        return found
    if not shutil.which("micromamba"):
        sys.exit("this needs Neovim 0.11 or later on the PATH, or micromamba to install it")
    create = ["micromamba", "create", "--yes", "--quiet", "--channel", "conda-forge"]
    subprocess.run([*create, "--prefix", scratch / "nvim", "nvim"], check=True)
    return str(scratch / "nvim/bin/nvim")


def main(binary: Path, scratch: Path) -> int:
    [configuration] = re.findall(r"```lua\n(.*?)```", (ROOT / "docs/editors.md").read_text(), re.DOTALL)
    (scratch / "init.lua").write_text(configuration)
    shop = shutil.copytree(ROOT / "examples/shop", scratch / "shop")
    homes = {f"XDG_{kind}_HOME": str(scratch / kind) for kind in ("CONFIG", "DATA", "STATE", "CACHE")}
    environment = os.environ | homes | {"PATH": f"{binary.parent}{os.pathsep}{os.environ['PATH']}"}
    command = [neovim(scratch), "--headless", "-u", scratch / "init.lua", "-S", ROOT / "scripts/try_neovim.lua"]
    return subprocess.run(command, cwd=shop, env=environment, stdin=subprocess.DEVNULL, timeout=120, check=False).returncode


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(sys.argv[1]).resolve(), Path(name)))
