"""Running jobs in other processes, so that one that hangs or dies costs only itself."""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

from grader.course.time_limit import runs_out

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[str, int, int], None]
"""Called with what is being done, how many are done, and how many there are."""
MOST_WORKERS = 8
IN_FLIGHT = 64
# Unlike multiprocessing, this never imports the caller's script again. The package is found
# where this process found it, and never in the working folder.
_START = "import sys; sys.path[:] = sys.argv[1:]; from grader.course.workers import work; work()"


class WorkerLostError(RuntimeError):
    """The process died; `args[0]` is the time limit if that is what killed it, or else None."""


def work() -> None:
    """A worker's whole life: calls come in on stdin, and their outcomes leave on stdout."""
    calls, outcomes = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    sys.stdout = sys.stderr
    with suppress(EOFError, KeyboardInterrupt, BrokenPipeError):
        while True:
            function, args, kwargs = pickle.load(calls)
            try:
                outcome = pickle.dumps((True, function(*args, **kwargs)))
            except Exception as error:
                outcome = pickle.dumps((False, error))
            outcomes.write(outcome)
            outcomes.flush()
    os._exit(0)


class Isolated(Executor):
    """Each thread drives one worker process, and starts another if it is lost. A job may take
    `seconds`, not counting those in which it waits for a busy machine; or, `by_clock`, counting
    them, for when someone is waiting."""

    def __init__(
        self, workers: int | None = None, seconds: float | None = None, *, by_clock: bool = False
    ) -> None:
        self.seconds, self.by_clock = seconds, by_clock
        self._threads = ThreadPoolExecutor(workers or min(os.cpu_count() or 1, MOST_WORKERS))
        self._processes: dict[int, subprocess.Popen[bytes]] = {}

    def _process(self) -> "subprocess.Popen[bytes]":
        thread = threading.get_ident()
        if thread in self._processes and self._processes[thread].poll() is not None:
            _stop(self._processes.pop(thread))
        if thread not in self._processes:
            command = [sys.executable, "-c", _START, *filter(None, sys.path)]
            self._processes[thread] = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE
            )
        return self._processes[thread]

    def _call(self, *call: Any) -> Any:
        request, process = pickle.dumps(call), self._process()
        assert process.stdin is not None and process.stdout is not None
        finished, expired = threading.Event(), threading.Event()

        def watch(seconds: float) -> None:
            if self.by_clock:
                overdue = not finished.wait(seconds)
            else:
                overdue = runs_out(process.pid, seconds, finished)
            if overdue:
                expired.set()
                process.kill()

        if self.seconds:
            threading.Thread(target=watch, args=[self.seconds], daemon=True).start()
        try:
            process.stdin.write(request)
            process.stdin.flush()
            done, outcome = pickle.load(process.stdout)
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            _stop(process)
            raise WorkerLostError(self.seconds if expired.is_set() else None) from None
        finally:
            finished.set()
        if done:
            return outcome
        raise outcome

    def submit(self, fn: Callable[..., R], /, *args: Any, **kwargs: Any) -> Future[R]:
        return self._threads.submit(self._call, fn, args, kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._threads.shutdown(wait and not cancel_futures, cancel_futures=cancel_futures)
        for process in list(self._processes.values()):
            process.kill()
        self._threads.shutdown()
        while self._processes:
            _stop(self._processes.popitem()[1])


def _stop(process: "subprocess.Popen[bytes]") -> None:
    process.kill()
    with suppress(OSError), process:
        pass


class Batch:
    """Jobs on any executor, a bounded number at a time, so that memory does not grow."""

    def __init__(self, executor: Executor, progress: Progress | None = None) -> None:
        self.executor, self.progress = executor, progress

    def futures(
        self, title: str, function: Callable[[T], R], jobs: Iterable[T], count: int
    ) -> Iterator[Future[R]]:
        """In the order of the jobs. Each counts as done once the caller has taken it."""
        submitted = (self.executor.submit(function, job) for job in jobs)
        waiting = deque(islice(submitted, IN_FLIGHT))
        try:
            for done in range(1, count + 1):
                yield waiting.popleft()
                waiting.extend(islice(submitted, 1))
                if self.progress:
                    self.progress(title, done, count)
        finally:
            for future in waiting:
                future.cancel()

    def map(self, title: str, function: Callable[[T], R], jobs: Iterable[T]) -> Iterator[R]:
        every = list(jobs)
        return (future.result() for future in self.futures(title, function, every, len(every)))


@contextmanager
def batch(
    executor: Executor | None,
    workers: int | None,
    progress: Progress | None,
    seconds: float | None = None,
) -> Iterator[Batch]:
    """The caller's executor is left running; our own is shut down."""
    own = executor or Isolated(workers, seconds)
    try:
        yield Batch(own, progress)
    finally:
        if executor is None:
            own.shutdown(cancel_futures=True)
