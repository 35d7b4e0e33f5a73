"""Runs work in a process of its own: FLINT cannot be interrupted, and aborts if it fails."""

import math
import os
import signal
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, suppress
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from . import memory
from .errors import Crashed, LimitReached, MemoryIsFull, OutOfMemory
from .limits import check, memory_allowed, seconds_left
from .signals import ending

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

_SECONDS_BETWEEN_CHECKS = 0.05
_SECONDS_BETWEEN_SENDS = 0.002
_LONGEST_ALARM = 10**8

_shared: dict[int, int] = {}
"""For each child that runs under a limit on memory, the bytes that it began with."""


def isolated(work: Callable[[], T]) -> T:
    """What `work` returns or raises. The limits in force and Ctrl-C end it at once."""
    with closing(streamed(work() for _ in range(1))) as results:
        return next(results)


def alongside(work: Callable[[], T]) -> Generator[T | None, None, None]:
    """None whenever it is asked while a child does the work, and then what that returns or raises.

    The first question starts the child, and closing ends it. With no way to fork there is no item.
    """
    return _from_child((work() for _ in range(1)), (), waits=False)


def streamed(items: Iterator[T], after: float = 0) -> Generator[T, None, None]:
    """The items, of which those that come after so many seconds are worked out in a child.

    With no way to fork, all are worked out here, and stop only between calls into FLINT.
    """
    check()
    if after and not memory.share_of_cap():
        due = time.monotonic() + after
        for item in items:
            yield item
            check()
            if time.monotonic() > due:
                break
        else:
            return
    yield from _from_child(items, items, waits=True)


def _from_child(
    items: Iterator[object], otherwise: Iterable[object], *, waits: bool
) -> Generator[Any, None, None]:
    from multiprocessing.connection import Pipe

    kills = memory.kills_for_memory()
    reader, writer = Pipe(duplex=False)
    heard, said = os.pipe()
    with reader, writer, open(heard, "rb", 0) as last_words, open(said, "wb", 0) as output:
        child = _fork()
        if child is None:
            yield from otherwise
            return
        if child == 0:
            reader.close()
            _shared.clear()
            _serve(items, writer, said)
        try:
            writer.close()
            output.close()
            yield from _received(reader, child, waits)
            return
        except (EOFError, OSError):
            check()
        finally:
            code = _end(child)
        if memory.died_of_exhaustion(code, last_words.read().decode(errors="replace"), kills):
            raise OutOfMemory
        raise Crashed("crash", f"its process {ending(code)}")


def _fork() -> int | None:
    with suppress(AttributeError, OSError), warnings.catch_warnings():
        # Forking beside threads can deadlock the child, which the time limit then ends.
        warnings.simplefilter("ignore", DeprecationWarning)
        return os.fork()
    return None


def _received(reader: "Connection", child: int, waits: bool) -> Iterator[object]:
    allowed = memory_allowed()
    if allowed < math.inf:
        _shared[child] = memory.resident()
    while True:
        if reader.poll(_SECONDS_BETWEEN_CHECKS * waits):
            items, end = reader.recv()
            yield from items
            if isinstance(end, StopIteration):
                return
            if end is not None:
                raise end
        elif not waits:
            yield None
        check()
        if allowed < math.inf and _memory_with_children() > allowed:
            raise MemoryIsFull


def _memory_with_children() -> int:
    own = (max(0, memory.resident(child) - shared) for child, shared in _shared.copy().items())
    return memory.resident() + sum(own)


def _end(child: int) -> int | None:
    _shared.pop(child, None)
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGKILL)
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return None


def _serve(items: Iterator[object], writer: "Connection", output: int) -> NoReturn:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGABRT, signal.SIG_DFL)
        # The alarm ends this process even if its parent is killed first.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(math.ceil(min(seconds_left(), _LONGEST_ALARM)) + 1)
        # FLINT says why it aborts on standard output, where the result goes.
        os.set_blocking(output, False)
        os.dup2(output, 1)
        os.dup2(output, 2)
        # Sends that a slow item left unused are kept for the burst of items that may follow it.
        ready, due = [], time.monotonic()
        try:
            while True:
                ready.append(next(items))
                if time.monotonic() > due:
                    writer.send((ready, None))
                    ready, due = [], due + _SECONDS_BETWEEN_SENDS
        except Exception as error:
            is_memory = memory.is_exhaustion(error) and not isinstance(error, LimitReached)
            writer.send((ready, OutOfMemory() if is_memory else error))
    except MemoryError:
        os.write(output, b"out of memory")
    finally:
        os._exit(1)
