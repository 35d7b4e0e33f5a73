"""The routes that a pack may name, and the share of the work that each gets."""

from collections.abc import Callable, Generator
from functools import partial

from .._base.dataclasses import dataclass
from .._derivation.steps import Derivation
from .._model.problem import Problem
from .._rules import Join, Proposal, Reduce, Unite

Journey = Generator[int, None, Derivation | None]
"""A route under way. Every few milliseconds it yields the work done since it last did, in the
kernel's units, and it depends on no clock. It returns a proof, or None if it can find none.

One that has become sure of a proof may yield less than it did, and so gets a larger share.
"""


@dataclass(frozen=True)
class Route:
    start: Callable[[Problem], Journey]
    """It imports what it needs itself, so that a class that is soon proved pays nothing."""
    wait: int
    """The work that the search does before this route begins."""
    share: float
    """From then on, its work for each unit of the search's."""
    advance: Callable[[Problem], int] = lambda problem: 0
    """Work that it may do without waiting, once the search has taken its first few steps."""
    weight: float = 1
    """Multiplies its share when routes are dealt over cores. Those of the schemes are tuned to
    keep their two routes apart, since the one that weaves gains most from a core."""


def _for_long_patterns(problem: Problem) -> int:
    """A proof by tilings grows fast with the length of the patterns, unlike a decomposition."""
    return 60_000 if any(len(pattern) > 5 for pattern in problem.basis) else 0


def _simples(problem: Problem) -> Journey:
    from .simples import journey

    return journey(problem)


def _schemes(problem: Problem, weaves: bool = False) -> Journey:
    from .schemes import journey

    return journey(problem, weaves)


def _with_rule(rule: type[Proposal], problem: Problem) -> Journey:
    from .extra_rule import journey

    return journey(problem, rule)


def _deflation(problem: Problem) -> Journey:
    from .deflation import journey

    return journey(problem)


ROUTES = {
    "simples": Route(_simples, wait=700_000, share=0.1, advance=_for_long_patterns),
    "schemes": Route(_schemes, wait=1_600_000, share=0.4, weight=2),
    "weaves": Route(partial(_schemes, weaves=True), wait=4_000_000, share=0.6, weight=2),
    "join": Route(partial(_with_rule, Join), wait=12_000_000, share=0.15),
    "reduce": Route(partial(_with_rule, Reduce), wait=12_000_000, share=0.15),
    "unite": Route(partial(_with_rule, Unite), wait=12_000_000, share=0.01),
    "deflate": Route(_deflation, wait=0, share=1.0),
}
