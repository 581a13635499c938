"""Runs a command under caps, and measures it. It needs Linux."""

import os
import select
import signal
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

OUT_OF_TIME = "out of time"
OUT_OF_MEMORY = "out of memory"
POLL_SECONDS = 0.1


@dataclass(frozen=True)
class Caps:
    seconds: float
    memory: int


@dataclass(frozen=True)
class Finished:
    status: int
    output: str
    errors: str
    seconds: float
    # The peak resident bytes. Linux starts the count at this interpreter's own, so it errs high.
    memory: int
    # The cap that ended the process, if one did.
    stopped: str | None


def resident(pid: int | str = "self") -> int:
    """Returns the bytes of a process that are in memory now."""
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


def run(command: list[str], caps: Caps) -> Finished:
    """Times a process from before it starts until it has ended."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        streams = [(os.POSIX_SPAWN_DUP2, output.fileno(), 1), (os.POSIX_SPAWN_DUP2, errors.fileno(), 2)]
        start = time.perf_counter()
        pid = os.posix_spawnp(command[0], command, os.environ, file_actions=streams)
        try:
            stopped = watch(pid, start + caps.seconds, caps.memory)
            seconds = time.perf_counter() - start
        finally:
            # This does nothing to a process that has ended, and its id is ours until the wait.
            os.kill(pid, signal.SIGKILL)
            _, status, usage = os.wait4(pid, 0)
        output.seek(0)
        errors.seek(0)
        return Finished(
            status=os.waitstatus_to_exitcode(status),
            output=output.read().decode(errors="replace"),
            errors=errors.read().decode(errors="replace"),
            seconds=seconds,
            memory=usage.ru_maxrss * 1024,
            stopped=stopped,
        )


def watch(pid: int, deadline: float, memory: int) -> str | None:
    """Waits until the process ends or passes a cap, and names that cap."""
    ended = os.pidfd_open(pid)
    try:
        while not select.select([ended], [], [], POLL_SECONDS)[0]:
            if time.perf_counter() > deadline:
                return OUT_OF_TIME
            if resident(pid) > memory:
                return OUT_OF_MEMORY
        return None
    finally:
        os.close(ended)
