"""Runs the search, and gives each route its share of the work, until one of them has a proof."""

import math
import os
from collections.abc import Container, Generator, Iterable, Iterator
from contextlib import suppress

from .._base.errors import PluginError, TimeIsUp
from .._base.isolation import alongside
from .._base.limits import check
from .._derivation.steps import Derivation
from .._model.problem import Problem
from .._search.brute_force import confirm
from .._search.loading import PackLike
from .._search.pack import Pack
from .._search.search import Progress, Search, Watch
from .catalogue import ROUTES
from .teams import Runner, Team, Win, dealt, fill_a_core, take_turns

_WORK_OF_A_STEP = 10_000
"""What a limit on steps allows the routes for each, once the search has nothing left to try."""
_WORK_BETWEEN_QUESTIONS = 100_000

_Report = tuple[Win | None, list[str]]
"""From a team's process: its proof, and the routes that have not ended."""


class _Pause(Exception):
    """Stops the search, since a route has a proof, or a team takes or gives back its core."""


class Race:
    """The search, and the routes that its packs name. Its course depends on no clock.

    Routes take their turns between the steps of the search, and do not change its course. With
    several jobs, teams of them run beside it instead, each in a process.
    """

    def __init__(
        self,
        problem: Problem,
        packs: PackLike | Iterable[PackLike] = (),
        *,
        most_regions: int | None = None,
        without: Container[str] = (),
    ) -> None:
        self.search = Search(problem, packs, most_regions=most_regions)
        names = dict.fromkeys(name for pack in self.search.packs for name in _routes_of(pack))
        self._runners = [
            Runner(name, ROUTES[name], -ROUTES[name].advance(problem))
            for name in names
            if name not in without
        ]
        self._win: Win | None = None
        self._work = self._last_spent = self._next_question = 0
        self._away: list[tuple[Team, Generator[_Report | None, None, None]]] = []
        self._can_fork = True

    @property
    def winner(self) -> str | None:
        """The route that found the proof, if the search did not."""
        return self._win[0] if self._win else None

    @property
    def is_exhausted(self) -> bool:
        return self.search.is_exhausted and not self._runners and not self._away

    @property
    def spent(self) -> int:
        """The work of the search, in all its rounds. The routes' is a share of it."""
        return self._work

    def run(self, *, watch: Watch | None = None) -> Derivation | None:
        """A proof that brute force confirms; None if there is nothing left to try."""
        derivation = self.derive(watch=watch)
        if derivation is not None:
            confirm(derivation, self.spent)
        return derivation

    def derive(
        self,
        *,
        max_steps: float = math.inf,
        max_work: float = math.inf,
        watch: Watch | None = None,
        jobs: int = 1,
    ) -> Derivation | None:
        """As `Search.derive`. The limits are on the search, and so bound the routes' shares."""

        def between_steps(progress: Progress) -> None:
            if watch is not None:
                watch(progress)
            # Each round of the search counts its work from 0.
            spent = self.search.spent
            self._work += max(0, spent - self._last_spent)
            self._last_spent = spent
            if self._is_a_team_back() or wants_cores():
                raise _Pause
            self._win = self._win or take_turns(self._runners, self.search.problem, self._work)
            if self._win is not None:
                raise _Pause

        def threads() -> int:
            return max(1, jobs - len(self._away))

        def wants_cores() -> bool:
            begun = (each for each in self._runners if self._work > each.route.wait)
            return threads() > 1 and self._can_fork and fill_a_core(begun)

        is_over, found = True, None
        try:
            while self._win is None:
                # The search has no threads just now, so it is safe to fork.
                for team in dealt(self._runners, threads() - 1) if wants_cores() else ():
                    self._send(team)
                with suppress(_Pause):
                    found = self.search.derive(
                        max_steps=max_steps, max_work=max_work, watch=between_steps, jobs=threads()
                    )
                    is_over = found is not None or self.search.is_exhausted
                    is_over |= self.search.steps >= max_steps
                    break
        finally:
            # After `max_work` the caller may go on. If it drops the race, that ends the processes.
            while is_over and self._away:
                self._recall()
        if not (found or self._win) and self.search.is_exhausted and self._runners:
            waited = max(runner.route.wait for runner in self._runners)
            work = waited + min(max_work, max_steps * _WORK_OF_A_STEP)
            self._win = take_turns(self._runners, self.search.problem, work)
        return self._win[1] if self._win else found

    def _send(self, team: Team) -> None:
        parent, problem = os.getpid(), self.search.problem

        def run() -> _Report:
            win = None
            while win is None and fill_a_core(team) and os.getppid() == parent:
                win = take_turns(team, problem, min(runner.due for runner in team) + 1)
            return win, [runner.name for runner in team]

        self._runners = [runner for runner in self._runners if runner not in team]
        self._away.append((team, alongside(run)))
        self._ask(len(self._away) - 1)

    def _is_a_team_back(self) -> bool:
        if not self._away or self._work < self._next_question:
            return False
        self._next_question = self._work + _WORK_BETWEEN_QUESTIONS
        return any(map(self._ask, range(len(self._away))))

    def _ask(self, number: int) -> bool:
        """Whether that team has ended, in which case it is recalled."""
        team, reports = self._away[number]
        try:
            if (report := next(reports)) is None:
                return False
            win, left = report
            self._win = self._win or win
            team[:] = [runner for runner in team if runner.name in left]
        except StopIteration:
            self._can_fork = False
        except TimeIsUp:
            check()  # The process keeps the limit that it began under, which may have been lifted.
        self._recall(number)
        return True

    def _recall(self, number: int = -1) -> None:
        """End a team's process. Its routes take their turns here again."""
        team, reports = self._away.pop(number)
        reports.close()
        self._runners += team


def _routes_of(pack: Pack) -> Iterator[str]:
    routes = pack.routes
    if not isinstance(routes, list | tuple) or any(name not in [*ROUTES] for name in routes):
        known = ", ".join(map(repr, ROUTES))
        raise PluginError(f"a pack's `routes` must list names among {known}, not {routes!r:.100}")
    yield from routes
    for included in pack.includes:
        yield from _routes_of(included)
