"""One progress bar in place of Snakemake's scheduling lines, which still go to its log file."""

import logging
import os
import re
import select
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from wanova.chunks.jobs import seconds
from wanova.cli import internals
from wanova.cli.bridge import Bridge
from wanova.runs.forecast import Forecast

# Rough. The forecast corrects itself as jobs finish.
START_SECONDS, STAGE_SECONDS = 0.7, 1.5
SECONDS_BETWEEN_DRAWS = 0.25
BAR_WIDTH = 24
# What a long simulation says now and then, and the bar says better.
JOBS_OWN_PROGRESS = re.compile(r": \d+% done$")


def time_left(seconds: float) -> str:
    if seconds >= 2 * 3600:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds / 60:.0f} min" if seconds >= 100 else f"{max(seconds, 1):.0f} s"


class Display:
    def __init__(self, screen: TextIO) -> None:
        self._screen, self._lock = screen, threading.Lock()
        self._line, self._share = "", 0.0
        self._forecast = Forecast(0)
        self._chunk_seconds: dict[str, float] = {}
        self._doing: dict[int, str] = {}
        self._began: float | None = None

    def _expected(self, rule: str, chunk: str = "") -> float:
        if rule in ("all", "everything", "published", "archive"):
            return 0
        return self._chunk_seconds.get(chunk, STAGE_SECONDS)

    def _open_bar(self, jobs: dict[str, int]) -> None:
        self._chunk_seconds = {
            name: START_SECONDS + seconds(chunk)
            for bridge in Bridge.opened.values()
            for name, chunk in (bridge.run.plan.pending.items() if "simulate" in jobs else ())
        }
        others = (rule for rule in jobs if rule not in ("simulate", "total"))
        expected = sum(self._expected(rule) * jobs[rule] for rule in others)
        self._forecast = Forecast(expected + sum(self._chunk_seconds.values()))
        self._began = time.monotonic()

    def observe(self, record: logging.LogRecord) -> bool:
        """As a filter that passes everything, since Snakemake removes handlers of others."""
        news, now = vars(record), time.monotonic()
        event, message = news.get("event"), record.getMessage()
        with self._lock:
            if event == LogEvent.WORKFLOW_STARTED or message.startswith(internals.STARTING):
                # Not earlier: the commands that only list say their piece through the same log.
                internals.show_from(logging.WARNING)
            elif message.startswith(internals.INTERRUPTED):
                internals.show_from(logging.CRITICAL)  # each stopped job would be called an error
                print("Stopping. A new run goes on from what is finished.", file=sys.stderr)
            elif event == LogEvent.RUN_INFO and self._began is None:
                self._open_bar(news["stats"])
            elif event == LogEvent.JOB_INFO:
                rule = news["rule_name"]
                expected = self._expected(rule, news["wildcards"].get("chunk", ""))
                self._forecast.start(news["jobid"], expected, now)
                self._doing[news["jobid"]] = (
                    "Simulating" if rule == "simulate" else news["rule_msg"]
                )
            elif event == LogEvent.JOB_FINISHED:
                self._forecast.finish(news["job_id"], now)
                self._doing.pop(news["job_id"], None)
            elif news.get("for_the_user") or message.startswith(internals.WORTH_SHOWING):
                print(message, file=sys.stderr, flush=True)
        return True

    def _replace_line(self, line: str) -> None:
        """Blanks wipe the old one, since not every terminal knows an escape code for that."""
        width = os.get_terminal_size(self._screen.fileno()).columns or 80
        line = line[: width - 1]
        if line != self._line:
            self._screen.write(f"\r{line.ljust(min(len(self._line), width - 1))}\r")
            self._screen.flush()
            self._line = line

    def draw(self) -> None:
        with self._lock:
            if self._began is None:
                return
            now = time.monotonic()
            left, spent = self._forecast.seconds_left(now), now - self._began
            doing = next(filter(None, self._doing.values()), "")
        self._share = max(self._share, min(0.99, spent / (spent + left + 1e-9)))
        block = "█" if self._screen.encoding.casefold() == "utf-8" else "#"
        bar = (block * round(self._share * BAR_WIDTH)).ljust(BAR_WIDTH)
        self._replace_line(f"{self._share:4.0%} |{bar}| about {time_left(left)} left. {doing}")

    def wipe(self) -> None:
        self._replace_line("")

    def say(self, line: str) -> None:
        if not JOBS_OWN_PROGRESS.search(line):
            self.wipe()
            print(line, file=self._screen, flush=True)


def _relay(pipe: int, display: Display, done: threading.Event) -> None:
    """Put what Snakemake and its jobs print above the bar. A stray child may hold the pipe open."""
    pending = b""
    while True:
        is_last = done.is_set()
        ready, _, _ = select.select([pipe], [], [], 0 if is_last else SECONDS_BETWEEN_DRAWS)
        read = os.read(pipe, 65536) if ready else b""
        *lines, pending = (pending + read).split(b"\n")
        ended = not read and (is_last or bool(ready))
        for line in [*lines, pending] if ended and pending else lines:
            display.say(line.decode(errors="replace"))
        if ended:
            return
        display.draw()


@contextmanager
def progress_bar() -> Iterator[None]:
    streams = {number: os.dup(number) for number in (1, 2)}
    reading, writing = os.pipe()
    with open(streams[2], "w", encoding=sys.stderr.encoding, errors="replace") as screen:  # noqa: PTH123
        display, done = Display(screen), threading.Event()
        relay = threading.Thread(target=_relay, args=(reading, display, done))
        for number in streams:
            os.dup2(writing, number)
        os.close(writing)
        logger.addFilter(display.observe)
        relay.start()
        try:
            yield
        finally:
            logger.removeFilter(display.observe)
            sys.stdout.flush()
            for number, original in streams.items():
                os.dup2(original, number)
            done.set()
            relay.join()
            display.wipe()
