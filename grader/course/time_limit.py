"""A limit on a job's time that a busy machine does not bring nearer."""

from contextlib import suppress
from threading import Event

LOOKS = 16
"""Within the limit."""


def _processor_time(pid: int) -> float | None:
    """With its children's: in a virtual environment on Windows, Python runs under a launcher."""
    import psutil

    with suppress(psutil.Error, OSError):
        process = psutil.Process(pid)
        return float(sum(sum(own.cpu_times()[:2]) for own in (process, *process.children())))
    return None


def runs_out(pid: int, seconds: float, finished: Event) -> bool:
    """Waits until the job has `finished`, or has had its `seconds`. While it runs, only its
    processor time counts; while it does not run at all, as when it hangs, the clock's does."""
    pause, spent, before = seconds / LOOKS, 0.0, None
    while spent < seconds:
        if finished.wait(pause):
            return False
        now = _processor_time(pid)
        spent += now - before if now and before and now > before else pause
        before = now
    return True
