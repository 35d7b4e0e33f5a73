"""Routes get a share of the work beside the search, by counted work alone."""

import os
import time
from dataclasses import replace
from itertools import repeat

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st
from prooftree.strategies.packs import points, tilings

import prooftree
from prooftree._base.limits import limited
from prooftree._language import read_problem
from prooftree._routes.catalogue import ROUTES, Route
from prooftree._routes.race import Race
from prooftree._routes.teams import Runner, dealt
from prooftree._search.search import find_derivation
from prooftree.plugin import Pack

WITH_ROUTE = replace(tilings, routes=["test"])


@pytest.fixture
def turns(monkeypatch):
    """Installs a route that takes 50 turns, and then proves any class but Av(123)."""
    taken = []

    def start(problem):
        for turn in range(50):
            taken.append(turn)
            yield 10_000
        return None if problem.basis == ((0, 1, 2),) else find_derivation(problem)

    monkeypatch.setitem(ROUTES, "test", Route(start, wait=200_000, share=0.5))
    return taken


def test_an_easy_class_never_starts_a_route(turns):
    assert prooftree.prove("Av(132)", pack=WITH_ROUTE).status == "proved"
    assert turns == []


def test_a_route_alone_proves_or_gives_up(turns):
    alone = Pack(routes=["test"])
    assert prooftree.prove("Av(132)", pack=alone).proof.terms(6) == [1, 1, 2, 5, 14, 42]
    assert prooftree.prove("Av(123)", pack=alone, cover=False).stopped == "exhausted"
    assert prooftree.prove("Av(132)", pack=alone, cover=False, max_steps=5).stopped == "steps"


def test_a_route_overtakes_a_search_that_does_not_end(turns):
    race = Race(read_problem("Av(1234)"), [points, Pack(routes=["test"])])
    assert race.run() is not None
    assert race.winner == "test"


def test_a_route_gets_its_share_and_leaves_the_search_as_it_was(turns):
    problem = read_problem("Av(1324)")
    race, plain = Race(problem, replace(points, routes=["test"])), Race(problem, points)
    for each in (race, plain):
        assert each.derive(max_work=800_000) is None
    assert race.search.progress == plain.search.progress
    assert 0 < 10_000 * (len(turns) - 1) <= 0.5 * (race.search.spent - 200_000)


def children():
    return {child.pid for child in psutil.Process().children()}


@pytest.mark.parametrize("can_fork", [True, False])
def test_with_two_jobs_a_route_runs_beside_the_search(turns, monkeypatch, can_fork):
    if not can_fork:
        monkeypatch.delattr(os, "fork")
    before = children()
    race = Race(read_problem("Av(1234)"), [points, Pack(routes=["test"])])
    assert race.derive(max_work=250_000, jobs=2) is None or race.winner
    assert race.derive(jobs=2) == find_derivation(race.search.problem)
    assert (race.winner, len(turns), children()) == ("test", 0 if can_fork else 50, before)


def test_a_limit_ends_the_routes_beside_the_search(monkeypatch):
    monkeypatch.setitem(ROUTES, "test", Route(lambda _: repeat(1), wait=0, share=1))
    before, options = children(), {"pack": WITH_ROUTE, "cover": False, "jobs": 2}
    assert prooftree.prove("1324", max_steps=200, **options).stopped == "steps"
    assert prooftree.prove("1324", timeout=0.2, **options).stopped == "time"
    assert children() == before


def test_a_route_beside_the_search_may_give_up_or_fail(monkeypatch):
    def give_up(problem):
        yield 1

    def fail(problem):
        yield 1 // 0

    def race(start):
        monkeypatch.setitem(ROUTES, "test", Route(start, wait=0, share=1))
        return Race(read_problem("Av(1324)"), replace(points, routes=["test"]))

    given_up = race(give_up)
    while given_up._runners or given_up._away:
        assert given_up.derive(max_work=given_up.search.spent + 200_000, jobs=2) is None
    with pytest.raises(ZeroDivisionError):
        race(fail).derive(jobs=2)


@pytest.mark.parametrize("jobs", [2, 3, 4, 9])
def test_each_further_job_takes_a_busy_route(monkeypatch, jobs):
    names = ["first", "second", "third"]
    for name in names:
        monkeypatch.setitem(ROUTES, name, Route(lambda _: repeat(10_000), wait=0, share=2))
    before, most = children(), []
    race = Race(read_problem("Av(1324)"), replace(points, routes=names))
    race.derive(max_steps=300, jobs=jobs, watch=lambda _: most.append(len(children() - before)))
    assert (max(most), children()) == (min(jobs - 1, 3), before)
    assert sorted(runner.name for runner in race._runners) == names


def test_a_limit_on_memory_covers_all_processes_together(monkeypatch):
    def hoard(problem):
        held = b"x" * 300_000_000
        while held:
            yield 10_000

    for name in "first", "second":
        monkeypatch.setitem(ROUTES, name, Route(hoard, wait=100_000, share=2))
    race = Race(read_problem("Av(1324)"), replace(points, routes=["first", "second"]))
    allowed = psutil.Process().memory_info().rss + 380_000_000
    with pytest.raises(prooftree.LimitReached) as stop, limited(10, allowed):
        race.derive(jobs=3, watch=lambda _: time.sleep(0.1))  # So the search itself stays small.
    assert stop.value.limit == "memory"


@given(st.lists(st.floats(0.01, 2), max_size=7), st.integers(1, 8))
def test_no_route_is_dealt_twice_and_no_core_is_taken_for_little(shares, cores):
    runners = [Runner(str(k), Route(repeat, 0, share), 0) for k, share in enumerate(shares)]
    teams = dealt(runners, cores)
    names = [runner.name for team in teams for runner in team]
    assert len(teams) <= cores and len(names) == len(set(names))
    assert all(sum(runner.load for runner in team) > 0.39 for team in teams)
    assert teams or sum(shares) < 0.41


@pytest.mark.parametrize("routes", [["nowhere"], "test", [[]]])
def test_an_unknown_route_is_refused(routes):
    with pytest.raises(prooftree.PluginError, match="routes"):
        prooftree.prove("Av(132)", pack=Pack(routes=routes))
