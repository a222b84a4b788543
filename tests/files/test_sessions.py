import errno
import json
import os
import random
import re
import signal
import subprocess
import sys
import time
import tomllib

import h5py
import numpy as np
import pytest

import epigui
from epigui.errors import InputError
from epigui.files import atomic, session_reader
from epigui.files.opening import open_session
from epigui.files.session import Session
from epigui.files.session_file import write_session

PARTS = {"map": {"name": "β <b>", "grid": np.arange(6.0).reshape(2, 3), "rows": [{"empty": np.empty(0), "ok": True}]}}


@pytest.fixture
def saved(tmp_path):
    scenario, path = epigui.load("seir"), tmp_path / "sesión.epigui"
    write_session(path, Session(scenario, PARTS), epigui.simulate(scenario, 50), {"R0": 6.0, "z": 1j})
    return path


def test_a_session_comes_back_whole(saved):
    session = open_session(saved)
    assert session.scenario == epigui.load("seir")
    np.testing.assert_equal(session.parts, PARTS)


def test_plain_h5py_reads_everything(saved):
    with h5py.File(saved) as file:
        assert file.attrs["format"] == 1
        assert tomllib.loads(file["scenario"].asstr()[0])["parameters"]["p"] == 0.6
        assert file["results/states/I"][-1] == pytest.approx(1.0634238801e-07, rel=1e-6)
        assert file["results/time"].shape == file["results/totals/cases"].shape == (50,)
        assert json.loads(file["diagnostics"][0]) == {"R0": 6, "z": [0, 1]}


def link_out(file):
    file["parts/map/0b"] = h5py.ExternalLink("other.h5", "/x")


def store_outside(file):
    file.create_dataset("parts/map/9", (4,), "u1", external=[("other.bin", 0, 4)])


def link_in_a_circle(file):
    file["parts/map/again"] = file["parts"]


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda file: file.attrs.modify("format", 7), "format 7 is newer"),
        (lambda file: file.attrs.pop("application"), "not an epigui session"),
        (lambda file: file.pop("scenario"), "damaged.*scenario"),
        (lambda file: file.pop("parts/map/0"), "damaged"),
        (lambda file: file.create_dataset("parts/map/9", (10**6, 10**6), "f8", chunks=(9, 9)), "limit of 500 MB"),
        (link_out, "parts/map/0b is a link"),
        (store_outside, "refers to another file"),
        (link_in_a_circle, "limit"),
    ],
)
def test_refusals(saved, spoil, message):
    with h5py.File(saved, "a") as file:
        spoil(file)
    with pytest.raises(InputError, match=f"sesión.epigui: .*{message}"):
        open_session(saved)


def test_truncated_altered_and_foreign_files(saved):
    data = saved.read_bytes()
    for damaged in (data[: len(data) // 2], data.replace(b"p = 0.6", b"p = 0.7"), b"", b"PK\x03\x04"):
        assert damaged != data
        saved.write_bytes(damaged)
        with pytest.raises(InputError, match=r"damaged|not an epigui session"):
            open_session(saved)


def test_reading_has_a_deadline(saved, monkeypatch):
    monkeypatch.setattr(session_reader, "SECONDS_LIMIT", 1e-3)
    with pytest.raises(InputError, match="took too long"):
        open_session(saved)


@pytest.mark.parametrize(
    ("step", "code"), [("fsync", errno.ENOSPC), ("replace", errno.EACCES), ("replace", errno.EROFS)]
)
def test_a_failed_save_leaves_the_old_file_and_no_litter(saved, monkeypatch, step, code):
    def fail(*arguments):
        raise OSError(code, os.strerror(code))

    before = saved.read_bytes()
    monkeypatch.setattr(atomic.os, step, fail)
    with pytest.raises(InputError, match=f"was not saved: {os.strerror(code)}"):
        write_session(saved, Session(epigui.load("sir")))
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


def run_python(code, *arguments):
    return subprocess.run(
        [sys.executable, "-c", code, *map(str, arguments)], capture_output=True, text=True, check=False
    )


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and users")
@pytest.mark.parametrize(
    ("obstacle", "reason"),
    [
        ("resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))", "File too large"),
        ("os.chmod('.', 0o555); os.getuid() or os.setuid(65534)", "(Permission denied|read-only)"),
    ],
)
def test_a_disk_that_fills_midway_and_a_read_only_folder(saved, obstacle, reason):
    before = saved.read_bytes()
    done = run_python(
        "import os, resource, sys, pathlib, epigui, h5py\n"
        "from epigui.files.session_file import Session, write_session\n"
        "session = Session(epigui.load('sir')); os.chdir(sys.argv[1]); write_session(pathlib.Path('a'), session)\n"
        f"os.remove('a'); {obstacle}; write_session(pathlib.Path(sys.argv[2]), session)",
        saved.parent,
        saved.name,
    )
    saved.parent.chmod(0o700)
    assert re.search(f"InputError: .* was not saved: .*{reason}", done.stderr)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows refuses to replace an open file")
def test_saving_over_a_file_that_is_open_elsewhere(saved):
    with h5py.File(saved, "r") as elsewhere:
        write_session(saved, Session(epigui.load("sir")))
        assert "E" in elsewhere["results/states"]
    assert epigui.load(saved) == epigui.load("sir")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_killed_at_two_hundred_moments_of_saving(tmp_path):
    path, scenario, chance = tmp_path / "s.epigui", epigui.load("sir"), random.Random(1)
    versions = [Session(scenario, {"v": np.full(50_000, value)}) for value in (1.0, 2.0)]
    began = time.perf_counter()
    write_session(path, versions[0])
    duration, seen = time.perf_counter() - began, set()
    for _ in range(200):
        ready, say_ready = os.pipe()
        if not (child := os.fork()):
            try:
                write_session(path, versions[0])
                os.write(say_ready, b".")
                while True:
                    for each in versions[::-1]:
                        write_session(path, each)
            finally:
                os._exit(1)
        os.close(say_ready)
        os.read(ready, 1)
        time.sleep(chance.uniform(0, 3 * min(duration, 0.01)))
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
        os.close(ready)
        with h5py.File(path) as file:
            (value,) = set(file["parts/v/0"][()])
            assert file["scenario"][0].startswith(b"format = 1")
        seen.add(value)
    assert seen == {1, 2}
    assert open_session(path).scenario == scenario
