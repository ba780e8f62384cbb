"""The rule that shares out the work, on strategies that only count."""

import re
import time
from math import inf
from types import SimpleNamespace

import pytest
from running import HARD, WALK

from mdsconv import LimitError, solve
from mdsconv.model.asking import toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.queries.decision import Decision
from mdsconv.queries.least_field import Sweep
from mdsconv.search.heuristics import Drawn
from mdsconv.search.portfolio import Portfolio
from mdsconv.search.settings import Settings
from mdsconv.search.strategy import Heuristic, Options, Presolve, Prover
from mdsconv.search.tasks import Outcome, Task

CASE = Case(toeplitz_question(5, 3), (2,), True)


class Steady(Prover):
    budget = 1000

    def __init__(self, name, cost, *, knows=True):
        self.name, self._cost, self._knows = name, cost, knows
        self.work_left = cost if knows else inf

    def next_step(self, seed):
        return Drawn(CASE, seed, self.budget)

    def accept(self, step, outcome):
        self.work += outcome.work
        self.work_left = self._cost - self.work if self._knows else inf
        self.refutation = self.work >= self._cost and "refuted"


def portfolio_of(*strategies):
    return Portfolio(CASE, Options(Settings()), [lambda *_, s=each: [s] for each in strategies])


def play(*strategies, steps=1000):
    portfolio, names = portfolio_of(*strategies), []
    while not portfolio.winner and len(names) < steps:
        strategy, step = portfolio.next_step()
        names.append(strategy.name)
        portfolio.accept(strategy, step, Outcome(step.budget))
    return names


def test_a_short_try_runs_alone_and_before_the_rest_is_set_up():
    portfolio = portfolio_of(Presolve("try", Drawn(CASE, 0, 5)), Steady("prover", 1))
    strategy, step = portfolio.next_step()
    assert (strategy.name, portfolio.next_step(), portfolio.provers) == ("try", None, [])
    portfolio.accept(strategy, step, Outcome(5))
    assert portfolio.next_step()[0].name == "prover"


def test_guesses_come_early_and_delay_a_refutation_by_a_fifth():
    guess = Heuristic("guess", CASE, Drawn)
    names = play(guess, Steady("prover", 100_000))
    assert 15_000 < guess.work <= 20_000 and "guess" not in names[len(names) // 4 :]


def test_guesses_get_most_when_no_refutation_is_in_sight():
    guess, prover = Heuristic("guess", CASE, Drawn), Steady("prover", 1e12)
    play(guess, prover)
    assert guess.work == pytest.approx(4 * prover.work, rel=0.02)


def test_a_rival_with_no_estimate_gets_its_chance():
    quick = Steady("quick", 5000, knows=False)
    assert play(Steady("slow", 1e9), quick)[-1] == "quick"
    quick = Steady("quick", 5000, knows=False)
    quick.is_fallback = True
    assert "quick" not in play(Steady("slow", 1e9), quick)


def test_a_case_with_no_prover_is_refused_with_every_cause():
    def past(limit):
        def source(case, options):
            raise LimitError(limit)

        return source

    with pytest.raises(LimitError, match="second; first"):
        Portfolio(CASE, Options(Settings()), [past("first"), past("second")])


def test_verbose_names_each_step(cli):
    run = cli("solve --q 3 --n 3 --k 2 --delta 3 --verbose")
    assert re.search(r"row degrees \[2, 1\]: sat, solving for \d+\.\d\d s: refuted\n$", run.err)
    assert ": bound, " in cli("solve --q 2 --n 3 --k 2 --delta 3 --verbose").err
    assert cli("solve --q 3 --n 3 --k 2 --delta 3").err == ""


def test_a_stopped_search_says_what_to_do_next(cli, monkeypatch, loaded_engines):
    assert "nothing is kept, so allow more time" in cli(f"{HARD} --timeout 0.1").out

    def interrupt(portfolio):
        if portfolio.share_done:
            raise KeyboardInterrupt
        return next_step(portfolio)

    next_step = Portfolio.next_step
    monkeypatch.setattr(Portfolio, "next_step", interrupt)
    said = r"with about \d+% of a refutation done; running the command again goes on from there"
    assert re.search(said, cli(WALK).err)
    assert "nothing is kept" in cli(f"{WALK} --no-resume").err


def test_a_limit_rules_out_one_strategy_and_the_last_prover_ends_the_case():
    portfolio = portfolio_of(Steady("first", 10), Steady("second", 20))
    portfolio.accept(*portfolio.next_step(), Outcome(0, limit="too wide"))
    strategy, step = portfolio.next_step()
    assert strategy.name == "second"
    with pytest.raises(LimitError, match="too deep; too wide"):
        portfolio.accept(strategy, step, Outcome(0, limit="too deep"))


@pytest.mark.parametrize(
    ("work_left", "shares"),
    [(1e5, [33, 6, 9, 18]), (inf, [33, 6, 9, 18]), (1e9, [3, 4, 6, 12])],
    ids=["in reach", "no estimate", "out of reach"],
)
def test_the_lowest_field_has_half_of_the_time_unless_it_is_out_of_reach(work_left, shares):
    sweep = Sweep([], Settings())
    sweep.run(SimpleNamespace(slots=1), time.monotonic() + 60)
    sweep._live = [
        SimpleNamespace(q=q, work_left=work_left, evidence=SimpleNamespace(seconds=0))
        for q in (2, 3, 4, 5)
    ]
    for _ in range(100 * sum(shares)):
        min(sweep._live, key=sweep._charge).evidence.seconds += 0.01
    assert [each.evidence.seconds for each in sweep._live] == pytest.approx(shares, abs=0.05)


def test_a_needed_matrix_that_meets_a_limit_leaves_the_question_to_its_own_cases(monkeypatch):
    def limited(task, run=Task.run):
        is_needed = task.step.case.question.space != task.question.space
        return Outcome(0, limit="too wide") if is_needed else run(task)

    monkeypatch.setattr(Task, "run", limited)
    results = [solve(q, 2, 1, 2, properties="mdp", backend="sat", bounds=False) for q in (5, 7)]
    assert [each.verdict for each in results] == ["none", "exists"]


def test_the_progress_line_fits_a_terminal_with_two_fields_open(monkeypatch):
    sweep = Sweep([], Settings())
    for q in (128, 131, 251):
        decision = Decision(toeplitz_question(q, 4), Options(Settings(resume=False)))
        decision._started = time.monotonic() - 7100, 0
        sweep._live.append(decision)
    for share in (1e-12, 3e-6, 0.1, 0.5):
        monkeypatch.setattr(Decision, "_share_done", lambda self, share=share: share)
        line = f"1000000 s  {sweep._status()}"
        assert line.count(" left") == 2 and len(line) < 80
