from dataclasses import replace

from benchmarks import growth, methods, plots, queries, scenarios
from benchmarks.networks import MBIT, attacked, grid
from netsensor.solver.results import Settings
from netsensor.solver.solve import METHODS


def test_the_generators_follow_section_5_1():
    edges = grid(8, 0)
    assert len(edges) == 2 * 8 * 7 and all(100 * MBIT <= rate <= 200 * MBIT for e in edges for rate in e[2:4])
    problems = [query.problem for query in scenarios.SCENARIOS[1].queries(64, instances=64)]
    assert len({str(problem) for problem in problems}) == 64
    assert len({tuple(target.node for target in problem.targets) for problem in problems}) == 4
    assert {(len(problem.targets), len(problem.targets[0].supply)) for problem in problems} == {(10, 40)}


def test_scenarios_give_a_table_and_a_figure(tmp_path, capsys):
    goals = [queries.pc(1), queries.pc(2), queries.pq(30), queries.pq(60)]
    tiny = [
        replace(s, points={1: (4, goal)}, targets=3, sources=4)
        for s, goal in zip(scenarios.SCENARIOS[:4], goals, strict=True)
    ]
    results = scenarios.measure(tiny, 1, {method: Settings("ortools", method) for method in METHODS})
    plots.draw(results, "tiny", tmp_path / "figure.png")
    assert all(
        result.values("auto") == result.values("mip") <= result.values("iterative") for result in results
    )
    table = capsys.readouterr().out
    assert "excess of `iterative-mip`" in table and "stopped" not in table
    assert (tmp_path / "figure.png").read_bytes().startswith(b"\x89PNG")


def test_the_tables_hold_the_optimum(capsys):
    query, settings = queries.Query("tiny", attacked(grid(4, 0), 2, None), queries.pc(1)), Settings("ortools")
    for suite in methods.compare, methods.hard:
        suite([query], settings)
        assert f"| {query.run(settings).value:.0f} |" in capsys.readouterr().out


def test_carriers_give_a_table_and_a_figure(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(growth, "CITIES", (3, 4))
    times = growth.carriers(1, Settings("ortools"), with_mip=True)
    plots.draw_growth(times, 60, tmp_path / "figure.png")
    assert [len(seconds) for seconds in times.values()] == [2] * 5
    assert capsys.readouterr().out.count(" s |") == 10
