"""Routes that take turns on one core, and how they are dealt over several."""

from collections.abc import Iterable

from .._base.dataclasses import dataclass
from .._base.limits import check
from .._derivation.steps import Derivation
from .._model.problem import Problem
from .catalogue import Journey, Route

_LOAD_FOR_A_CORE = 0.4
"""Routes with less than this, where the search has 1, are not worth a process."""

Win = tuple[str, Derivation]
"""A route's name, and its proof."""


@dataclass
class Runner:
    name: str
    route: Route
    spent: int
    """Less its advance."""
    journey: Journey | None = None

    @property
    def due(self) -> float:
        """Its next turn comes when the search has done this much work."""
        return 0 if self.spent < 0 else self.route.wait + self.spent / self.route.share

    @property
    def load(self) -> float:
        """Its claim on a core, where the search has 1."""
        return self.route.share * self.route.weight


Team = list[Runner]


def take_turns(team: Team, problem: Problem, work: float) -> Win | None:
    """Give the turns that are due before this much work. A route that ends leaves the team."""
    while team and (runner := min(team, key=lambda each: each.due)).due < work:
        check()
        runner.journey = runner.journey or runner.route.start(problem)
        try:
            runner.spent += next(runner.journey)
        except StopIteration as end:
            team.remove(runner)
            if end.value is not None:
                return runner.name, end.value
    return None


def fill_a_core(runners: Iterable[Runner]) -> bool:
    return sum(runner.load for runner in runners) >= _LOAD_FOR_A_CORE


def dealt(runners: Team, cores: int) -> list[Team]:
    """Teams for at most so many cores, each with about the load that is left with the search."""
    for count in range(min(cores, len(runners)), 0, -1):
        teams: list[Team] = [[] for _ in range(count + 1)]
        loads = [0.0] * count + [1.0]
        for runner in sorted(runners, key=lambda each: -each.load):
            least = loads.index(min(loads))
            teams[least].append(runner)
            loads[least] += runner.load
        if all(map(fill_a_core, teams[:count])):
            return teams[:count]
    return []
