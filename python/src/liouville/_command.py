"""Runs the command that the package carries, and reads the events that it writes (ts/cli/events.ts)."""

import functools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._errors import JobError, LiouvilleError, NodeError

FOLDER = Path(__file__).parent / "_node"

_OLDEST_NODE = 20
_BAD_INPUT = 2
# Long enough to save a checkpoint.
_SECONDS_TO_STOP = 5


@dataclass(frozen=True)
class Output:
    text: str
    warnings: list[str]


def _without_node(cause: str) -> NodeError:
    return NodeError(
        f"liouville needs Node.js {_OLDEST_NODE} or later, but {cause}. "
        "Install it from nodejs.org, or with `conda install -c conda-forge nodejs`."
    )


@functools.cache
def _check_version(node: str) -> None:
    try:
        version = subprocess.run([node, "--version"], capture_output=True, text=True, errors="replace").stdout.strip()
    except OSError as error:
        raise _without_node(f"{node} does not start ({error.strerror})") from None
    major = re.match(r"v(\d+)\.", version)
    if major is None:
        raise _without_node(f"{node} does not tell its version")
    if int(major[1]) < _OLDEST_NODE:
        raise _without_node(f"{node} is {version}")


def command_line() -> list[str]:
    node = shutil.which("node")
    if node is None:
        raise _without_node("there is no `node` on the PATH")
    _check_version(node)
    return [node, str(FOLDER / "dist" / "cli.js")]


def flags(**options: object) -> list[str]:
    """Each joined to its value, which may then begin with a dash."""
    return [f"--{name.replace('_', '-')}={value}" for name, value in options.items() if value is not None]


def listed(names: str | Sequence[str] | None) -> str | None:
    return names if names is None or isinstance(names, str) else ",".join(names)


def _event(line: bytes) -> dict[str, Any]:
    """Node and the parser of the flags write plain text."""
    if line.startswith(b'{"event":') and line.endswith(b"\n"):
        return dict(json.loads(line))
    return {"event": "text", "message": line.decode(errors="replace").rstrip()}


def _stop(process: subprocess.Popen[bytes]) -> None:
    """The workers are threads of this one process."""
    process.terminate()
    try:
        process.wait(_SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        process.kill()
        process.wait()


def _failure(status: int, error: dict[str, Any], remarks: list[str]) -> LiouvilleError:
    message = error.get("message") or "\n".join(remarks)
    if status != _BAD_INPUT:
        ending = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        return LiouvilleError(message if error else f"The command {ending}.\n{message}".strip())
    # A place in the JSON that was sent, or the name of a flag, would mean nothing to the caller.
    if "reason" in error:
        return JobError(error["path"], error["reason"], None if message.startswith(("<stdin>", "--")) else message)
    return JobError((), re.sub(r"^(<stdin>[:\d]* |error: |--)", "", message))


def call(arguments: Sequence[str], given: str = "", on_progress: Callable[[float], object] | None = None) -> Output:
    """What the command prints for the standard input `given`. However this ends, the process has ended too."""
    events = []
    # Files in the place of two pipes leave one stream to wait on, and so need no thread.
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as sink:
        source.write(given.encode())
        source.seek(0)
        environment = {**os.environ, "LIOUVILLE_EVENTS": "1"}
        with subprocess.Popen(
            [*command_line(), *arguments], stdin=source, stdout=sink, stderr=subprocess.PIPE, env=environment
        ) as process:
            try:
                for event in map(_event, process.stderr or ()):
                    if event["event"] != "progress":
                        events.append(event)
                    elif on_progress:
                        on_progress(float(event["fraction"]))
                status = process.wait()
            except BaseException:
                _stop(process)
                raise
        sink.seek(0)
        text = sink.read().decode()
    remarks = [event["message"] for event in events if event["event"] == "text"]
    error = next((event for event in events if event["event"] == "error"), {})
    if error or (status != 0 and not (status > 0 and text)):
        raise _failure(status, error, remarks)
    warnings = [event["message"] for event in events if event["event"] == "warning"]
    if status != 0:
        # Only a part failed, such as a point of a scan. The remarks say which, and the output has the rest.
        return Output(text, warnings + [remark for remark in remarks if not remark.startswith("liouville: ")])
    for remark in remarks:
        print(remark, file=sys.stderr)
    return Output(text, warnings)
