"""Each variant changes what its name says, and the table holds true gaps."""

from benchmarks import ablation
from benchmarks.variants import VARIANTS, family_of
from cluster.coordination.default_portfolio import default_portfolio
from engine.presolve.root import build_model
from tests.benchmarks.test_compare import INSTANCE
from tests.brute import random_instance


def test_a_family_alone_and_the_rest_make_up_the_default():
    default = default_portfolio(build_model(random_instance(0, clients=50)))
    for family in set(map(family_of, default)):
        alone, rest = (VARIANTS[f"{how}-{family}"].change(default) for how in ("only", "no"))
        assert alone and rest and sorted(map(str, alone + rest)) == sorted(map(str, default))
    assert {member.region for member in VARIANTS["no-regions"].change(default)} == {0}
    assert VARIANTS["only-lds-in-regions"].change(default)[0].region == 30


def test_a_run_that_leaves_a_client_out_has_no_gap(tmp_path, capsys):
    for name, text in {"easy": INSTANCE, "hard": INSTANCE.replace("3 6\n", "3 11\n")}.items():
        (tmp_path / name).mkdir()
        (tmp_path / name / "corner.vrp").write_text(text)
    table = tmp_path / "best.csv"  # two round trips, of 10 and 14
    table.write_text("file,rounding,cost\neasy/corner.vrp,round,20\nhard/corner.vrp,round,20\n")
    flags = "--time-limit 0.2 --variants default no-broadcast"
    ablation.main([str(tmp_path), "--best-known", str(table), *flags.split()])
    assert capsys.readouterr().out.splitlines()[2:] == [
        f"| `{name}` | 20.00 | incomplete | 20.00 (1 of 2) |"
        for name in ("default", "no-broadcast")
    ]
