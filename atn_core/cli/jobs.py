"""Spreads sentences over processes, keeping their order and only a few batches in memory."""

from __future__ import annotations

import os
import signal
import stat
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from itertools import islice
from multiprocessing import get_context, parent_process
from typing import TypeVar

from atn_core.base.errors import AtnError
from atn_core.cli.reports import EXPLAINED_REJECTIONS, Report, Request, report_on
from atn_core.parsing.parser import Parser

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_MOST_JOBS = 61  # all that Windows allows
_LARGEST_BATCH = 500
_BATCHES_A_PROCESS = 3

_worker: Parser | None = None


def parallel_reports(
    parser: Parser,
    make_parser: Callable[[], Parser],
    sentences: Iterable[str],
    request: Request,
    jobs: int,
) -> Iterator[Report]:
    """`make_parser` is sent to each process. `parser` explains the first few rejections."""
    to_explain = EXPLAINED_REJECTIONS if request.explain is None else 0
    work = partial(report_on, request=request, may_explain=False)
    for report in spread(make_parser, iter(sentences), work, jobs):
        if report.status == "rejected" and to_explain:
            to_explain -= 1
            report = report_on(parser, report.sentence, request, may_explain=True)
        yield report


def spread(
    make_parser: Callable[[], Parser],
    sentences: Iterator[_Item],
    work: Callable[[Parser, _Item], _Result],
    jobs: int,
) -> Generator[_Result, None, None]:
    jobs = min(jobs, _MOST_JOBS)
    stop = get_context("spawn").Event()
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _start, (make_parser, stop.is_set))
    pending: deque[Future[list[_Result]]] = deque()
    size = 1
    try:
        while batch := list(islice(sentences, size)):
            with _interrupt_held_back():
                pending.append(pool.submit(_work, batch, work))
            # Small batches first, so that a few slow sentences are shared out too.
            size = min(size + 1 + size // 8, _LARGEST_BATCH)
            while len(pending) > jobs * _BATCHES_A_PROCESS:
                yield from pending.popleft().result()
        while pending:
            yield from pending.popleft().result()
    except BrokenProcessPool:
        raise AtnError("a parsing process died, perhaps for want of memory") from None
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


@contextmanager
def _interrupt_held_back() -> Iterator[None]:
    """A new process inherits this, so Ctrl-C cannot catch it while it starts up."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(make_parser: Callable[[], Parser], should_stop: Callable[[], bool]) -> None:
    global _worker
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _worker = make_parser()
    _worker.budget.should_stop = should_stop


def _end_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)


def _work(batch: list[_Item], work: Callable[[Parser, _Item], _Result]) -> list[_Result]:
    assert _worker is not None
    return [work(_worker, sentence) for sentence in batch]


def with_progress(reports: Iterator[_Result], total: int | None) -> Generator[_Result, None, None]:
    """Shows a bar on standard error."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = ("parsing", BarColumn(), MofNCompleteColumn(), "sentences", TimeElapsedColumn())
    console = Console(stderr=True, soft_wrap=True)
    is_shared = sys.stdout.isatty()
    with Progress(*columns, console=console, transient=True, redirect_stdout=is_shared) as progress:
        task = progress.add_task("", total=total)
        for report in reports:
            yield report
            progress.advance(task)


def lines_on_standard_input() -> int | None:
    """None unless it is a file."""
    descriptor = sys.stdin.fileno()
    if not stat.S_ISREG(os.fstat(descriptor).st_mode):
        return None
    start, lines = os.lseek(descriptor, 0, os.SEEK_CUR), 0
    while block := os.read(descriptor, 2**20):
        lines += block.count(b"\n")
    os.lseek(descriptor, start, os.SEEK_SET)
    return lines or None
