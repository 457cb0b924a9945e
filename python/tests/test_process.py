"""The command's process: its Node, its progress and its end."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import liouville
import psutil
import pytest

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and shell scripts")

ENDLESS = """
import liouville
job = {"model": "spin-boson", "method": "ehrenfest", "trajectories": 10**10}
try:
    liouville.%s(job, workers=1, progress=lambda done: print("working", flush=True), %s)
except KeyboardInterrupt:
    print("interrupted", flush=True)
    input()
"""


def test_without_node(rabi, folder, monkeypatch):
    monkeypatch.setenv("PATH", str(folder))
    with pytest.raises(liouville.NodeError, match=r"Node\.js 20 or later, but there is no `node` on the PATH"):
        liouville.run(rabi)


@posix
def test_with_an_old_node(rabi, folder, monkeypatch):
    Path("node").write_text("#!/bin/sh\necho v18.19.0\n")
    Path("node").chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))
    with pytest.raises(liouville.NodeError, match=r"20 or later, but .*node is v18\.19\.0"):
        liouville.run(rabi)


def test_progress(rabi, capsys):
    shares = []
    liouville.run(rabi, workers=1, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert capsys.readouterr() == ("", "")
    liouville.run(rabi, workers=1, progress=True)
    assert "%" in capsys.readouterr().err


def test_a_command_that_is_killed_is_an_error(rabi):
    def kill(_):
        for child in psutil.Process().children():
            child.kill()

    with pytest.raises(liouville.LiouvilleError, match="The command"):
        liouville.run({**rabi, "trajectories": 10**10}, workers=1, progress=kill)


@posix
@pytest.mark.parametrize("sent", ["SIGINT", "SIGKILL"])
@pytest.mark.parametrize("call", [("run", "checkpoint='work.json'"), ("compare", "methods=['ehrenfest']")])
def test_no_process_is_left(call, sent, folder):
    environment = {**os.environ, "PYTHONPATH": str(Path(liouville.__file__).parents[1])}
    # A shell's background job inherits a SIGINT that is ignored.
    script = f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler){ENDLESS % call}"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], env=environment, **pipes) as python:
        try:
            assert python.stdout.readline() == "working\n"
            (node,) = psutil.Process(python.pid).children()
            python.send_signal(getattr(signal, sent))
            if sent == "SIGINT":
                assert "interrupted\n" in python.stdout
                assert not node.is_running()
        finally:
            python.kill()
    # An orphan stays a zombie where the first process of a container collects none.
    for _ in range(600):
        if not psutil.wait_procs([node], timeout=0.05)[1] or is_zombie(node):
            return
    node.kill()
    pytest.fail("the command outlived Python")


def is_zombie(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
