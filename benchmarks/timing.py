"""Timing two pieces of work side by side, so that a busy machine slows both alike."""

import subprocess
import time
import tracemalloc
from collections.abc import Callable, Sequence

from xlfatigue.sheet import recent

Timer = Callable[[], float]
"""Does the work, and gives the seconds that one unit of it took."""

ROUNDS = 4


def each(work: Callable[..., object], inputs: Sequence[tuple[object, ...]] = ((),)) -> Timer:
    def run() -> float:
        start = time.perf_counter()
        for arguments in inputs:
            recent.forget()
            work(*arguments)
        return (time.perf_counter() - start) / len(inputs)

    return run


def answered(work: Callable[..., object], *arguments: object) -> Timer:
    """One call, which must not be a refusal, since that would be quick."""
    result = work(*arguments)
    if isinstance(result, str):
        raise RuntimeError(f"the work to be timed was refused: {result}")
    return each(work, [arguments])


def warm(timer: Timer) -> Timer:
    """The second of two runs, as R is timed: its start-up in between empties the CPU's caches."""
    return lambda: (timer(), timer())[1]


def process(*command: str) -> Timer:
    return each(lambda: subprocess.run(command, check=True, capture_output=True))


def best(*timers: Timer) -> list[float]:
    """The quickest of several alternating rounds, for each timer."""
    rounds = [[timer() for timer in timers] for _ in range(ROUNDS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def peak_megabytes(timer: Timer) -> float:
    tracemalloc.start()
    try:
        timer()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def readable(seconds: float) -> str:
    if seconds < 1e-3:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
