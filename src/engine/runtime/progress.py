"""How a run reports where it is, and learns that it should stop."""

from __future__ import annotations

import copy
import threading
from collections.abc import Callable

from .errors import Cancelled

Listener = Callable[[float, str], None]
MemberListener = Callable[[str, float, str], None]


class Progress:
    """The listener gets the fraction done and a message. Listeners are called from worker threads.

    The member listener hears of each finder of an ensemble: its name, its fraction done, and why it failed, or "".
    """

    def __init__(
        self, listener: Listener | None = None, member_listener: MemberListener | None = None
    ) -> None:
        self._listener = listener
        self._member_listener = member_listener
        self._stop = threading.Event()

    def cancel(self) -> None:
        """Ask the run to stop. Safe from any thread."""
        self._stop.set()

    def check(self) -> None:
        """Raise `Cancelled` if a stop was asked for. Call it between kernel calls."""
        if self._stop.is_set():
            raise Cancelled

    def report(self, fraction: float, message: str) -> None:
        self.check()
        if self._listener:
            self._listener(fraction, message)

    def report_member(self, finder: str, fraction: float, failure: str = "") -> None:
        if self._member_listener:
            self._member_listener(finder, fraction, failure)

    def redirected(self, listener: Listener | None) -> Progress:
        """Reports go elsewhere; cancellation is shared."""
        other = copy.copy(self)
        other._listener = listener
        return other

    def part(self, start: float, end: float) -> Progress:
        """For a step that takes the run from `start` to `end`."""
        return self.redirected(
            lambda fraction, message: self.report(start + fraction * (end - start), message)
        )
