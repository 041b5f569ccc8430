"""Studies of a stand-in search whose speed-up is known, and two of the real one."""

import csv
import json
import math
import random
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path
from statistics import geometric_mean
from types import SimpleNamespace

import pytest

import portfolio as pf
from cluster import settings as run_settings
from cluster.backends.speeds import Speeds
from portfolio.cli import main
from portfolio.scaling.analysis.primal import primal_integral
from portfolio.scaling.experiment.quality import Quality
from portfolio.scaling.experiment.trial import Case, Moment, Trial
from portfolio.scaling.runs import runner
from portfolio.scaling.runs.journal import Journal

SAMPLES = Path(__file__).parents[1] / "samples"
PLACES = [(0, 0), (3, 4), (6, 8)]
PROBLEM = pf.Problem(coordinates=PLACES, name="three")


class Search:
    """Stands in for the search: `law(workers, limit, seed)` gives the unserved and the cost."""

    def __init__(self):
        self.law = lambda workers, limit, seed: (0, 1000 - 10 * math.log(limit * workers**0.8))
        self.runs, self.calibrations, self.interrupt_at = [], 0, None

    def __call__(self, problem, team, settings, listener, stop):
        limit = settings.time_limit
        if limit is None:  # the warm-up
            return SimpleNamespace(interrupted=False)
        interrupted = len(self.runs) == self.interrupt_at
        if not interrupted:
            self.runs.append(settings)
        unserved, cost = self.law(settings.workers, limit, settings.seed)
        return SimpleNamespace(
            history=[
                SimpleNamespace(seconds=0.001, unassigned=unserved, cost=2 * cost),
                SimpleNamespace(seconds=limit / 2, unassigned=unserved, cost=cost),
            ][: 1 if interrupted else 2],
            seconds=limit,
            searching=0.9,
            ray_start_seconds=5.0,
            backend=settings.backend,
            workers_lost=0,
            interrupted=interrupted,
        )

    def measure_speeds(self, instance, strategies, settings):
        self.calibrations += 1
        return Speeds(1e8 * self.calibrations, 1e-3, 1e-4)

    def limits(self, workers):
        return sorted({each.time_limit for each in self.runs if each.workers == workers})


@pytest.fixture
def search(monkeypatch):
    search = Search()
    monkeypatch.setattr(runner, "find_outcome", search)
    monkeypatch.setattr(runner, "measure_speeds", search.measure_speeds)
    monkeypatch.setattr(run_settings, "usable_cores", lambda: 8)
    return search


@pytest.fixture
def scale(tmp_path, monkeypatch, capsys):
    """Runs the command in a folder that holds the samples."""
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        try:
            code = main(["scale", *line.split()])
        except SystemExit as ending:
            code = ending.code
        return code, *capsys.readouterr()

    return run


def study(problem=PROBLEM, team=None, **options):
    usual = {"workers": [1, 2, 8], "seeds": 2, "time_limit": 16}
    return pf.scaling_study(problem, team, **usual | options)


def rows_of(path):
    with Path(path).open(newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_known_speed_up_is_recovered_from_the_fewest_rungs(search, capsys):
    rows = study(workers=[8, 1, 3, 2]).summary
    assert [row.speedup for row in rows] == pytest.approx([1, 2**0.8, 3**0.8, 8**0.8])
    assert (rows[0].time_to_target, rows[3].efficiency) == pytest.approx((16, 8**-0.2))
    assert rows[3].cost == pytest.approx(search.law(8, 16, 0)[1])
    assert [search.limits(count) for count in (1, 2, 8)] == [[8, 16], [8, 16], [2, 4, 16]]
    assert capsys.readouterr() == ("", "")


def test_noisy_costs_give_an_unbiased_speed_up_that_the_spread_mostly_covers(search):
    def law(workers, limit, seed):
        noise = random.Random(f"{workers} {limit} {seed}").gauss(0, 3)
        return 0, 1000 + 50 * (limit * workers**0.8 / 16) ** -0.3 + noise

    search.law = law
    rows = [study(workers=[1, 8], seeds=6, seed=6 * each).summary[1] for each in range(20)]
    assert geometric_mean(row.speedup for row in rows) == pytest.approx(8**0.8, rel=0.08)
    assert 12 <= sum(row.speedup_low < 8**0.8 < row.speedup_high for row in rows) < 20


def test_a_lucky_short_rung_is_pooled_with_its_neighbour(search):
    costs = {8: 99, 16: 105}  # the target is 100
    search.law = lambda workers, limit, seed: (0, 116 - limit if workers == 1 else costs[limit])
    row = study(workers=[1, 2]).summary[1]
    assert (row.reached, row.speedup) == ("no", None)


def test_a_baseline_that_settles_early_is_not_charged_the_whole_limit(search):
    search.law = lambda workers, limit, seed: (0, 100 if limit >= 2 else 110)
    rows = study().summary
    assert [(row.time_to_target, row.speedup) for row in rows] == [(2, 1)] * 3


def test_a_target_that_every_run_reaches_gives_a_bound(search):
    search.law = lambda workers, limit, seed: (0, 0.1 + 0.2)
    found = study(seeds=3)
    assert {(row.reached, row.missed) for row in found.summary} == {("at_once", 0)}
    assert "<= 0.0312 s" in str(found) and "say little" in str(found)


def test_runs_that_miss_the_target_are_counted_and_weigh_on_the_mean(search):
    search.law = lambda workers, limit, seed: (0, 200 - limit * workers + 60 * (seed == 0))
    one, two, eight = study(seeds=3, target=170).summary
    assert [(row.missed, row.reached) for row in (one, two)] == [(3, "no"), (1, "no")]
    assert (two.cost, two.time_to_target) == (188, None)
    assert 4 < eight.time_to_target < 8 and eight.speedup is None


def test_a_cheap_plan_that_serves_fewer_clients_does_not_reach_the_target(search):
    search.law = lambda workers, limit, seed: (0, 100) if limit * workers**0.5 >= 16 else (1, 50)
    assert [row.speedup for row in study(workers=[1, 4]).summary] == [1, 2]


def test_without_one_worker_the_smallest_count_is_the_baseline(search):
    found = study(workers=[2, 8])
    assert [row.efficiency for row in found.summary] == pytest.approx([1, 4**-0.2])
    assert "relative to 2 workers" in str(found)


def test_the_primal_integral_is_one_until_a_plan_serves_as_many_as_the_best():
    history = Moment(1, 2, 10), Moment(2, 0, 200), Moment(6, 0, 125), Moment(11, 0, 100)
    trial = Trial(1, 10, 0, 11, 1, 0, "threads", 0, history)
    assert primal_integral(trial, Quality(0, 100)) == pytest.approx(2 + 4 * 0.5 + 4 * 0.2)


def test_short_rungs_keep_the_backend_and_rays_start_is_reported_apart(search):
    row = study(time_limit=20).summary[2]
    assert {(each.backend, each.waits_for_actors) for each in search.runs} == {("ray", True)}
    assert len({each.began for each in search.runs}) > 1
    assert (row.ray_start_seconds, row.speedup) == pytest.approx((5, 8**0.8))


def test_ladder_only_spares_the_long_runs_even_of_workers_that_gain_nothing(search):
    rows = study(workers=[1, 64], simulate=True, ladder_only=True).summary
    assert search.limits(64) == [0.25, 0.5, 1] and rows[1].speedup == pytest.approx(64**0.8)
    assert rows[0].cost and rows[1].cost is None and rows[1].primal_integral is None
    search.law = lambda workers, limit, seed: (0, 100 - limit)
    row = study(workers=[1, 64], simulate=True, ladder_only=True).summary[1]
    assert (row.reached, row.longest_limit, row.missed) == ("no", 4, 2)


def test_an_interrupted_study_repeats_only_the_run_that_was_cut_short(search, tmp_path):
    search.interrupt_at = 7
    with pytest.raises(KeyboardInterrupt):
        study(output=tmp_path, simulate=True)
    with (tmp_path / "journal.jsonl").open("a") as journal:
        journal.write('{"case":[0,0],"run":{"work')  # as SIGKILL may leave it
    search.interrupt_at = None
    resumed = study(output=tmp_path, simulate=True)
    assert study(output=tmp_path, simulate=True) == resumed
    assert len(search.runs) == len(resumed.runs) == len(rows_of(tmp_path / "runs.csv"))
    assert len({each.simulation for each in search.runs}) == search.calibrations == 1
    assert resumed == study(simulate=True)


def test_more_seeds_and_counts_extend_a_study(search, tmp_path):
    study(output=tmp_path, workers=[1, 2])
    extended = study(output=tmp_path, seeds=3)
    assert len(search.runs) == len(extended.runs) == 21


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"time_limit": 8}, "time_limit: 16.0, not 8.0"),
        ({"simulate": True}, "simulate"),
        ({"backend": "ray"}, "backend"),
        ({"seed": 9}, "seed"),
        ({"team": pf.LNS()}, "portfolios"),
        ({"problem": pf.Problem(coordinates=PLACES[:2], name="three")}, "instances"),
    ],
)
def test_a_folder_that_holds_another_study_is_left_alone(search, tmp_path, change, named):
    study(output=tmp_path)
    before = contents(tmp_path)
    with pytest.raises(pf.InputError, match=f"{tmp_path.name}: .* differs in {named}"):
        study(output=tmp_path, **change)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    ("name", "spoil", "complaint"),
    [
        ("journal.jsonl", lambda text: text.replace('"format":1', '"format":2'), "not format 2"),
        ("journal.jsonl", lambda text: text.replace(":0.9,", ':"x",'), "line 2: damaged"),
        ("journal.jsonl", lambda text: text.replace(":0.9,", ":NaN,"), "line 2: damaged"),
        ("journal.jsonl", lambda text: "my notes", "line 1: damaged"),
        ("summary.csv", lambda text: "my,own", "summary.csv but no journal"),
    ],
)
def test_files_that_are_not_the_studys_are_left_alone(search, tmp_path, name, spoil, complaint):
    study(output=tmp_path / "sound")
    (tmp_path / "other").mkdir()
    (tmp_path / "other" / name).write_text(spoil((tmp_path / "sound" / name).read_text()))
    before = contents(tmp_path / "other")
    with pytest.raises(pf.InputError, match=complaint):
        study(output=tmp_path / "other")
    assert contents(tmp_path / "other") == before


def test_two_studies_cannot_share_a_folder(search, tmp_path):
    search.law = lambda *run: study(output=tmp_path)
    with pytest.raises(pf.InputError, match="another study is running"):
        study(output=tmp_path)


def test_a_journal_of_format_1_still_opens():
    journal = Journal(SAMPLES / "format_1.jsonl", {"time_limit": 2.0, "simulate": True})
    assert journal.speeds[Case(0, 0)].work_per_second == 1e8
    assert journal.trials[Case(0, 0), 4, 0.5, 7].quality == (1, 46)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attributes)

    def handle_data(self, text):
        self.texts.append(text)


def test_names_stay_text_and_the_page_needs_nothing_else(search, tmp_path):
    name = '</script><img src="x">,\x1b'
    problems = [pf.Problem(coordinates=PLACES, name=each) for each in (name, "=1+1", "=1+1")]
    found = study(problems, {"@a": None, "b": pf.LNS()}, workers=[1], output=tmp_path)
    shown = name.replace("\x1b", r"\x1b")
    for file in ("summary.csv", "runs.csv"):
        assert {(row["instance"], row["portfolio"]) for row in rows_of(tmp_path / file)} == {
            (instance, team) for instance in (shown, "'=1+1", "'=1+1 (2)") for team in ("'@a", "b")
        }
    page = Page(tmp_path / "study.html")
    assert f"{shown}, portfolio b" in page.texts and page.tags.count("svg") == 3 * 6
    assert not {"script", "img", "link"} & {*page.tags} and not {"src", "href"} & page.attributes
    assert "\x1b" not in str(found)


@pytest.mark.parametrize("simulated", [False, True])
def test_simulated_figures_and_no_others_are_labelled(search, scale, simulated):
    code, out, err = scale("day.vrp --workers 1,2 --output a" + " --simulate" * simulated)
    page = " ".join(Page(Path("a/study.html")).texts)
    assert code == 0 and out.count("Simulated workers") == 2 * simulated
    assert page.count("(simulated)") == 3 * simulated and ("simulated worker" in err) == simulated
    rows = rows_of("a/runs.csv") + rows_of("a/summary.csv")
    assert {row["simulated"] for row in rows} == {json.dumps(simulated)}


def test_each_config_is_a_portfolio_and_its_workers_end_the_counts(search, scale):
    Path("a.toml").write_text("workers = 6\nquiet = true\n[[strategy]]\nname = 'lns'")
    Path("b.toml").write_text("time_limit = 4\ncheckpoint = 'saved'")
    code, _, err = scale("day.vrp --config a.toml --config b.toml")
    rows = [(row["portfolio"], row["workers"]) for row in rows_of("scaling-study/summary.csv")]
    assert (code, err) == (0, "") and rows == [(team, count) for team in "ab" for count in "1246"]
    assert search.limits(1)[-1] == 4 and not any(each.checkpoint for each in search.runs)


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--workers 1,9", "may use 8 cores"),
        ("--workers 1,,2", "such as 1,2,4"),
        ("--workers 0,1", "--workers must be"),
        ("--seeds 0", "--seeds must be"),
        ("--seed 9223372036854775807", "no room"),
        ("--work-limit 5", "give --time-limit"),
        ("--target nan", "--target must be"),
        ("day.vrp --target 5", "one instance"),
        ("--output day.vrp", "is a file"),
        ("--strategy lns:clients=99", "not a client"),
        ("--config format_1.toml --config other.toml --time-limit 1", "other.toml: seed is 1"),
        ("--config other.toml --config other.toml --strategy lns", "every --config"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused_before_it_runs(search, scale, flags, complaint):
    Path("other.toml").write_text("seed = 1")
    code, _, err = scale(f"day.vrp {flags}")
    assert code == 2 and complaint in err
    assert not search.runs and not Path("scaling-study").exists()


@pytest.mark.parametrize(
    "mistake",
    [{"problem": "day.vrp"}, {"problem": []}, {"team": {}}, {"workers": 2}, {"output": 1}],
)
def test_the_function_refuses_arguments_of_the_wrong_kind(search, mistake):
    with pytest.raises(pf.InputError):
        study(**mistake)


# The second timed run of a process waits, so the signal always finds the study unfinished.
ONE_RUN_THEN_WAIT = """
import itertools, sys
from portfolio.cli import main
from portfolio.scaling.runs import runner
search, runs = runner.find_outcome, itertools.count()
def find_outcome(problem, team, settings, listener, stop):
    while settings.time_limit and next(runs) and not stop.wait(0.01):
        pass
    return search(problem, team, settings, listener, stop)
runner.find_outcome = find_outcome
sys.exit(main())
"""


def test_a_real_study_survives_signals_and_reports_unserved_clients(scale):
    line = "day.vrp --workers 1 --seeds 5 --time-limit 0.3 --strategy lns --output a"
    for number, code in ((signal.SIGTERM, 143), (signal.SIGKILL, -9)):
        command = [sys.executable, "-c", ONE_RUN_THEN_WAIT, "scale", *line.split()]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            next(each for each in process.stderr if ": cost " in each)
            process.send_signal(number)
            assert "Traceback" not in process.communicate(timeout=60)[1]
        assert process.returncode == code
    code, _, err = scale(line)
    assert code == 3 and "going on from" in err
    assert len(Path("a/journal.jsonl").read_text().splitlines()) == 1 + len(rows_of("a/runs.csv"))
    (row,) = rows_of("a/summary.csv")
    assert (row["cost"], row["unassigned"], row["speedup"]) == ("46", "1", "1")


def test_a_real_simulation_runs_more_workers_than_there_are_cores(monkeypatch):
    monkeypatch.setattr(run_settings, "usable_cores", lambda: 1)
    monkeypatch.setattr(
        "cluster.coordination.pace._GRACE_SECONDS", 600
    )  # for the least work, however slow
    chance = random.Random(1)
    places = [(chance.randrange(1000), chance.randrange(1000)) for _ in range(200)]
    problem = pf.Problem(coordinates=places, demands=[0] + [1] * 199, capacity=8)
    options = {"workers": [1, 4], "seeds": 1, "time_limit": 0.3, "backend": "threads"}
    found = study(problem, pf.LNS(), simulate=True, **options)
    greedy = pf.solve(problem, pf.Greedy(), work_limit=1, workers=1).cost
    assert [row.workers for row in found.summary] == [1, 4]
    assert all(row.cost < greedy and 0 < row.searching <= 1 for row in found.summary)


def test_a_strategy_that_raises_ends_the_study_and_leaves_no_run(tmp_path):
    @dataclass(frozen=True)
    class Broken(pf.Strategy):
        def search(self, state):
            yield 1 / 0

    with pytest.raises(pf.SearchError, match="ZeroDivisionError"):
        study(team=Broken(), workers=[1], output=tmp_path)
    assert not contents(tmp_path)
