"""Every input ends in a dataset or in a one-line ReadError."""

import gzip
import re
from dataclasses import replace

import molumen
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from molumen import ReadError, limits
from support.samples import LOGS, ODD_WORDS, TEXTS, WRITERS, sample


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", WRITERS)
@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 1 << 20), st.sampled_from(ODD_WORDS)), min_size=1, max_size=3
    )
)
def test_any_damage_ends_in_a_dataset_or_a_read_error(opened, name, edits):
    words = re.split(rb"([\s\0]+)", sample(name))
    for place, word in edits:
        words[place * 7919 % len(words)] = word
    try:
        data = opened(b"".join(words), "damaged")
    except ReadError as error:
        assert "damaged" in str(error) and "\n" not in str(error)
    else:
        assert np.isfinite(data.positions).all()
        assert all(np.isfinite(grid.values).all() for grid in data.frame.grids)


@pytest.mark.parametrize("name", [name for name in TEXTS if name not in LOGS])
@pytest.mark.parametrize("share", [0.3, 0.55, 0.8])
def test_a_truncated_file_is_refused_with_its_line(opened, name, share):
    text = sample(name)[: int(share * len(sample(name)))]
    if name == "chgcar":
        text = text[: text.find(b"augm") - 40] if share < 0.6 else text
    with pytest.raises(ReadError, match=r"cut, line \d+: "):
        opened(text, "cut")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("job.log", b"", "job.log, line 1: The file is empty"),
        ("job.log", b"Dear colleague,\n", "line 1: No known format starts with 'Dear colleague,'"),
        ("my job.chk", b"\0\1\2" * 500, 'formchk "my job.chk" "my job.fchk"'),
        ("job.gbw", b"\0\1\2" * 500, 'orca_2mkl "job" -molden'),
        ("job.cube", b"\x89PNG\r\n\0\0", "This is a picture"),
        ("job.gz", gzip.compress(b"[Molden Format]\n" * 99)[:-12], "packed file is cut short"),
    ],
)
def test_foreign_files_get_their_cause_and_cure(opened, name, content, message):
    with pytest.raises(ReadError, match=re.escape(message)):
        opened(content, name)


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(ReadError, match="no such file"):
        molumen.read(tmp_path / "absent.log")
    with pytest.raises(ReadError, match="a folder"):
        molumen.read(tmp_path)


def test_a_bad_number_names_its_line(opened):
    lines = sample("cube").decode().split("\n")
    lines[20] += " oops"
    with pytest.raises(ReadError, match=r"line 21: Expected numbers.*oops"):
        opened("\n".join(lines))


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("cube", b"\n    3 ", b"\n 999999999 ", "not within the limit"),
        ("cube", b"\n    3 ", b"\n 9999999 ", "more than the rest of the file can hold"),
        ("cube", b"\n    2 ", b"\n 99999999 ", "99,999,999 atoms, more than"),
        ("dx", b"counts 3 4 7", b"counts 3000 4000 7000", "not within the limit"),
        ("chgcar", b"\n1 1\n", b"\n1 999999999\n", "more than the rest"),
        ("ccp4", b"\3\0\0\0\4\0\0\0", b"\0\0\1\0\4\0\0\0", "more than the rest"),
        ("molden", b" s    3", b" s 99999999", "not within the limit"),
        ("wfn", b"21 PRIM", b"99999999 PRIM", "not within the limit"),
    ],
)
def test_a_header_that_claims_too_much_is_refused(opened, name, old, new, message):
    assert old in sample(name)
    with pytest.raises(ReadError, match=message):
        opened(sample(name).replace(old, new, 1))


def test_unpacking_stops_at_the_limit(opened, monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", replace(limits.UNPACKED_BYTES, most=1 << 20))
    with pytest.raises(ReadError, match="unpacked bytes is not within the limit"):
        opened(gzip.compress(sample("molden") + b"\n" * (1 << 22)))
