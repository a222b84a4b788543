import pytest
from support import command, sir

from epigui.cli import main
from epigui.files.scenario_file import scenario_to_text


@pytest.fixture
def path(tmp_path):
    (tmp_path / "sir.toml").write_text(scenario_to_text(sir()))
    return str(tmp_path / "sir.toml")


def test_the_reply_is_in_the_models_units_and_a_session_repeats_it(capsys, path, tmp_path):
    session = tmp_path / "saved.epigui"
    reply = command(
        capsys, "run", path, "--stochastic", "--population", 100, "--runs", "1e3", "--seed", 5, "--save", session
    )
    assert (reply["method"], reply["runs"], reply["seed"], reply["population"]) == ("exact", 1000, 5, 100)
    assert 100 * reply["mean_final"]["R"] == pytest.approx(reply["final_size"]["value"])
    assert reply["extinction"]["branching"] == pytest.approx(0.5)
    assert reply["extinction"]["early"]["value"] == pytest.approx(0.5, abs=0.06)
    assert command(capsys, "run", session, "--stochastic") == reply


def test_a_single_run_claims_no_sampling_error(capsys, path):
    arguments = ["run", path, "--stochastic", "--population", "1e6", "--runs", "1"]
    assert command(capsys, *arguments)["standard_error"]["R"] is None
    assert main(arguments) == 0
    report = capsys.readouterr().out
    assert "tau-leaping" in report and "from a single run" in report and "nan" not in report


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--stochastic", "--population: This model is in proportions"),
        ("--runs 5", "--runs needs --stochastic"),
        ("--stochastic --population 100 --runs 0", "number of runs"),
        ("--stochastic --population 100 --seed -1", "seed"),
        ("--stochastic --population 1e20", "population must be"),
        ("--stochastic --population 1e12 --exact", "--long"),
    ],
)
def test_refusals(capsys, path, flags, message):
    assert main(["run", path, *flags.split()]) == 2
    assert message in capsys.readouterr().err
