import concurrent.futures
import json
import shutil
import subprocess

import pandas as pd
import pytest

import cachenet

AXES = {"workload.zipf": [0.7, 1.1], "optimize.budget": "100:600:100"}


class Inline(concurrent.futures.Executor):
    """Runs each job at once, and loses the jobs with the given numbers."""

    def __init__(self, lose=()):
        self.jobs = 0
        self.lose = lose

    def submit(self, function, *arguments):
        self.jobs += 1
        future = concurrent.futures.Future()
        if self.jobs in self.lose:
            future.set_exception(ConnectionError("the worker is gone"))
        else:
            future.set_result(function(*arguments))
        return future


@pytest.fixture
def small(tree):
    return tree.replace(topology={"levels": 3})


@pytest.mark.skipif(not shutil.which("cachenet"), reason="the program is not built")
def test_the_points_are_the_programs(small):
    command = "cachenet sweep - --vary workload.zipf=0.7,1.1 --vary optimize.budget=100:600:100 --format json"
    printed = subprocess.check_output(command.split(), input=small.to_toml(), text=True)
    assert cachenet.sweep(small, AXES).points.records() == json.loads(printed)["points"]


def test_a_dask_cluster_gives_the_results_of_one_process(small):
    from distributed import Client, LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", scheduler_port=0,
                      dashboard_address="127.0.0.1:0") as cluster, Client(cluster) as client:
        assert len(set(client.run(lambda: __import__("os").getpid()).values())) == 2
        remote = cachenet.sweep(small, AXES, executor=client.get_executor())
        best = client.submit(cachenet.optimize, small).result()
    assert remote.converged and remote.points == cachenet.sweep(small, AXES, threads=1).points
    assert best.to_json() == cachenet.optimize(small).to_json()


def test_a_failed_point_is_reported_and_loses_nothing(small):
    with pytest.warns(cachenet.ConvergenceWarning, match="1 failed"):
        result = cachenet.sweep(small, {"caches.capacity": [[5, 0, 1], {"nowhere": 1}, 7]}, task="evaluate")
    assert list(result.points["status"]) == ["converged", "failed", "converged"]
    assert "nowhere" in result.points["error"][1]
    with pytest.raises(cachenet.InputError, match="did you mean"):
        cachenet.sweep(small, {"workload.zpif": [1]})


def test_an_interrupted_sweep_resumes_from_its_file(small, tmp_path):
    def interrupt(stage, done, value):
        if done >= 0.5:
            raise KeyboardInterrupt

    output = tmp_path / "sweep.csv"
    with pytest.raises(KeyboardInterrupt):
        cachenet.sweep(small, AXES, executor=Inline(), output=output, progress=interrupt)
    assert 4 <= len(pd.read_csv(output)) <= 8
    executor = Inline()
    resumed = cachenet.sweep(small, AXES, executor=executor, output=output)
    assert executor.jobs == 2
    assert resumed.points == cachenet.sweep(small, AXES).points
    assert list(pd.read_csv(output)["point"]) == list(range(1, 13))


def test_the_points_of_a_lost_worker_are_run_again(small, tmp_path):
    output = tmp_path / "sweep.csv"
    with pytest.warns(cachenet.ConvergenceWarning):
        assert cachenet.sweep(small, AXES, executor=Inline(lose=[1]), output=output).failed == 4
    executor = Inline()
    assert cachenet.sweep(small, AXES, executor=executor, output=output).converged and executor.jobs == 1


def test_another_file_is_neither_resumed_nor_overwritten(small, tmp_path):
    output = tmp_path / "sweep.csv"
    cachenet.sweep(small, {"optimize.budget": [10]}, output=output)
    for text in output.read_text(), "my notes\n", "a,b\n1,2\n":
        output.write_text(text)
        with pytest.raises(cachenet.InputError, match="is not the output of this sweep"):
            cachenet.sweep(small.replace({"workload.zipf": 0.5}), {"optimize.budget": [10]}, output=output)
        assert output.read_text() == text
