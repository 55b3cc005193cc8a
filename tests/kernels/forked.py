"""Real kernels, forked from one process that has the imports done. A start from nothing is most of a report's time.

The reports that they give are compared, byte for byte, with those of kernels started as a user's are, in
test_installed.py.
"""

import multiprocessing
import os
import sys
from contextlib import chdir, contextmanager
from multiprocessing import forkserver
from pathlib import Path

import pytest
from jupyter_client.provisioning import local_provisioner

from tests.cases import ROOT


def _serve(arguments, environment, folder, started):
    from ipykernel.kernelapp import IPKernelApp

    os.setsid()  # a kernel is killed with its whole group
    started.close()
    for stream in (1, 2):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    sys.dont_write_bytecode = bool(environment.get("PYTHONDONTWRITEBYTECODE"))
    sys.argv = ["ipykernel_launcher", *arguments, f"--IPKernelApp.parent_handle={os.getppid()}"]
    IPKernelApp.launch_instance()


class Forked:
    """As much of `subprocess.Popen` as jupyter_client uses."""

    stdin = stdout = stderr = None

    def __init__(self, command, env, cwd=None, **_):
        assert command[:3] == [sys.executable, "-m", "ipykernel_launcher"]
        context = multiprocessing.get_context("forkserver")
        waiting, started = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(command[3:], env, cwd or Path.cwd(), started))
        self._process.start()
        started.close()
        waiting.poll(None)
        waiting.close()
        self.pid, self.kill = self._process.pid, self._process.kill

    def poll(self):
        return self._process.exitcode

    def wait(self):
        self._process.join()
        return self.poll()


@contextmanager
def forked_kernels():
    """Windows cannot fork, and macOS not safely, so there nothing changes."""
    with pytest.MonkeyPatch.context() as patch:
        if sys.platform == "linux":
            forkserver.set_forkserver_preload(["tests.kernels.warm", __name__])
            with chdir(ROOT):
                forkserver.ensure_running()
            patch.setattr(local_provisioner, "launch_kernel", Forked)
        yield
