"""Builds the command that the package carries, unless an sdist has brought it."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildCommand(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if (root / "PKG-INFO").exists():
            return
        node = shutil.which("node")
        if node is None or shutil.which("npm") is None:
            raise RuntimeError("Building liouville from its sources needs Node.js 20 or later, with npm, on the PATH.")
        subprocess.run([node, root.parent / "scripts" / "build-standalone.mjs"], check=True)
