"""The one `zdecomp batch` process that serves all calls. It is started when needed, and again after it has ended."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import shutil
import subprocess
import threading
from typing import Any

Json = dict[str, Any]

BAD_INPUT = 2
LIMIT = 3


class Error(Exception):
    """zdecomp refused or failed. `code` is the exit code that it would have on the command line."""

    def __init__(self, message: str, code: int = BAD_INPUT) -> None:
        super().__init__(message)
        self.code = code


class LimitError(Error):
    """A limit on time, on memory or on the size of the input was reached."""


def _program() -> str:
    found = os.environ.get("ZDECOMP") or _installed_program() or shutil.which("zdecomp")
    if found is None:
        raise Error("cannot find the program zdecomp: put it on the PATH, or name it in ZDECOMP")
    return found


def _installed_program() -> str | None:
    """The program of this package's wheel. It is not on the PATH unless its environment has been activated."""
    from importlib import metadata  # It is slow to import, and needed once.

    try:
        files = metadata.files("zdecomp") or []
    except metadata.PackageNotFoundError:
        return None
    paths = (str(file.locate()) for file in files if file.name == "zdecomp")
    return next((os.path.normpath(path) for path in paths if os.path.isfile(path)), None)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Server:
    def __init__(self) -> None:
        self.threads: int | None = None
        self.lock = threading.Lock()
        self.process: subprocess.Popen[bytes] | None = None

    def start(self) -> subprocess.Popen[bytes]:
        words = [_program(), "batch", "--threads", "1", "--threads-per-job", str(self.threads or _cores())]
        try:
            # It stays in our process group, so that whatever suspends or kills the job of a shell reaches it too.
            return subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        except OSError as error:
            raise Error(f"cannot run {words[0]}: {error.strerror}") from error

    def stop(self) -> None:
        """Ends the batch, whose worker follows it."""
        process, self.process = self.process, None
        if process is not None:
            # Leaving the block closes the pipes, which fails if a job was left half written.
            with contextlib.suppress(BrokenPipeError), process:
                process.kill()

    def forget(self) -> None:
        """After a fork, the batch and the lock are the parent's."""
        self.process, self.lock = None, threading.Lock()

    def exchange(self, job: bytes) -> bytes:
        if self.process is not None and self.process.poll() is not None:
            self.stop()  # Ctrl-C at an idle prompt ends the batch as well.
        process = self.process = self.process or self.start()
        assert process.stdin is not None
        assert process.stdout is not None
        with contextlib.suppress(BrokenPipeError):
            process.stdin.write(job)
            process.stdin.flush()
        last_words = b""
        for line in process.stdout:
            if line.startswith(b'{"id":') and line.endswith(b"\n"):
                return line
            last_words += line
        message = last_words.decode(errors="replace").removeprefix("error: ").strip()
        code = process.wait()
        raise _error(message or "the process of zdecomp was killed", code if code > 0 else LIMIT)


def _error(message: str, code: int) -> Error:
    return (LimitError if code == LIMIT else Error)(message, code)


_SERVER = _Server()
atexit.register(_SERVER.stop)
os.register_at_fork(after_in_child=_SERVER.forget)


def ask(words: list[str], text: str) -> Json:
    """The answer of the command line `words` for the input `text`."""
    job = json.dumps({"args": words, "input": text}).encode() + b"\n"
    with _SERVER.lock:
        try:
            line = _SERVER.exchange(job)
        except BaseException:
            # The job may still run, and its answer must not be taken for that of the next one.
            _SERVER.stop()
            raise
    answer: Json = json.loads(line)
    del answer["id"]
    if "error" in answer:
        raise _error(answer["error"]["message"], answer["error"]["code"])
    return answer


def set_threads(count: int | None) -> None:
    """Lets each later call use this many threads. With None, the default, it may use one for each core."""
    with _SERVER.lock:
        _SERVER.threads = count
        _SERVER.stop()
