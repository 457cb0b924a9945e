"""The command `liouville`, also as `python -m liouville`."""

import os
import subprocess
import sys

from ._command import command_line
from ._errors import NodeError


def main() -> None:
    try:
        command = [*command_line(), *sys.argv[1:]]
    except NodeError as error:
        sys.exit(str(error))
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    # In this process' place, so that a scheduler's signals reach the command itself.
    os.execv(command[0], command)


if __name__ == "__main__":
    main()
