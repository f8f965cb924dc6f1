"""Running a peer in another process, and killing it at the cap."""

import multiprocessing
import shutil
import subprocess
import sys
import time
from typing import Any, NamedTuple


class Outcome(NamedTuple):
    value: Any
    seconds: float
    stopped: bool = False


def run_program(command, folder, cap):
    """The outcome's value is what the program printed."""
    if shutil.which(command[0]) is None:
        sys.exit(f"the peer {command[0]} is not installed; see --help, or pass --no-peers")
    start = time.perf_counter()
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=cap)
    except subprocess.TimeoutExpired:
        return Outcome(None, cap, stopped=True)
    return Outcome(done.stdout, time.perf_counter() - start)


class Worker:
    """A process for one peer. It stays warm from case to case, and is replaced after it is killed.

    `prepare(*arguments)` builds the peer's model, untimed, and returns the function that is timed.
    """

    def __init__(self, prepare, *warm_up):
        self.prepare, self.warm_up = prepare, warm_up
        self.process = None

    def run(self, cap, *arguments):
        if self.process is None:
            context = multiprocessing.get_context("spawn")
            self.pipe, far_end = context.Pipe()
            self.process = context.Process(
                target=serve, args=(far_end, self.prepare, self.warm_up), daemon=True
            )
            self.process.start()
            far_end.close()
        try:
            self.pipe.send(arguments)
            self.pipe.recv()  # the model is built
            if self.pipe.poll(cap) and (outcome := self.pipe.recv()).seconds <= cap:
                return outcome
        except (EOFError, ConnectionError):
            sys.exit(f"the peer {self.prepare.__name__} failed; see --help, or pass --no-peers")
        self.stop()
        return Outcome(None, cap, stopped=True)

    def stop(self):
        if self.process is not None:
            self.process.kill()
            self.process.join()
            self.pipe.close()
            self.process = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


def serve(pipe, prepare, warm_up):
    prepare(*warm_up)()
    while True:
        try:
            solve = prepare(*pipe.recv())
        except EOFError:
            return
        pipe.send(None)
        start = time.perf_counter()
        value = solve()
        pipe.send(Outcome(value, time.perf_counter() - start))
