from pathlib import Path

import pytest

import cachenet


@pytest.fixture
def scenarios():
    return Path(__file__).resolve().parents[2] / "examples/scenarios"


@pytest.fixture
def tree(scenarios):
    return cachenet.Scenario.read(scenarios / "tree.toml").replace(simulate={"requests": 50_000})
