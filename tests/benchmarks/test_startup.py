"""The start-up benchmark is fair to both checkouts."""

from benchmarks import startup


def test_the_checkouts_take_turns_and_the_first_start_of_each_does_not_count(
    tmp_path, monkeypatch, capsys
):
    (tmp_path / "portfolio").mkdir()
    (tmp_path / "portfolio" / "__main__.py").touch()
    seconds, started = iter([60, 60, 2, 1, 4, 0.5, 9, 3]), []

    def time_start(checkout, file, bytecode):
        started.append(checkout)
        return startup.Timing(next(seconds), cpu=8 if checkout == tmp_path else 6)

    monkeypatch.setattr(startup, "time_start", time_start)
    startup.main([str(tmp_path), "--clients=5", "--turns=3"])
    assert started == [tmp_path, startup.ROOT] * 4
    assert capsys.readouterr().out.endswith("| 5 | 4.00 | 1.00 | 0.25 | 8.00 | 6.00 | 0.75 |\n")
