"""Every input ends in a dataset or in a one-line ReadError."""

import gzip
import re
import tracemalloc
from dataclasses import replace

import molumen
import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from molumen import ReadError, limits
from molumen.formats import text
from support.samples import LOGS, NAMES, ODD_WORDS, WRITERS, check_any_input, sample
from support.simulations import INPCRD, MDCRD, PSF, write_solvated


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 1 << 20), st.sampled_from(ODD_WORDS)), min_size=1, max_size=3
    )
)
def test_any_damage_ends_in_a_dataset_or_a_read_error(tmp_path, name, edits):
    words = re.split(rb"([\s\0]+)", sample(name))
    for place, word in edits:
        words[place * 7919 % len(words)] = word
    (tmp_path / "damaged").write_bytes(b"".join(words))
    check_any_input(tmp_path / "damaged")


@pytest.mark.parametrize("name", [name for name in WRITERS if name not in (*LOGS, "ccp4")])
@pytest.mark.parametrize("share", [0.3, 0.55, 0.8])
def test_a_truncated_file_is_refused_with_its_line(opened, name, share):
    start = sample(name)[: int(share * len(sample(name)))]
    if name == "chgcar" and share < 0.6:
        start = start[: start.find(b"augm") - 40]
    with pytest.raises(ReadError, match=r"cut, line \d+: "):
        opened(start, "cut")


@pytest.mark.parametrize("name", ["cube", "fchk"])
def test_a_file_cut_before_its_last_exponent_is_refused(opened, name):
    with pytest.raises(ReadError, match="in the middle of a number"):
        opened(sample(name).rstrip()[:-4])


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
        ("fchk", b"N=           3\n", b"N=    99999999\n", "Expected 99,999,999 numbers"),
        ("xsf", b"   4   5   8", b" 900 900 900", "more than the rest"),
        (
            "gaussian",
            b" Copyright",
            b" NAtoms= 99999999 NActive= 1\n Copyright",
            "more than the rest",
        ),
        ("water.xyz", b"3", b"99999999", "more than the rest"),
        ("water.gro", b"    4\n", b"99999999\n", "more than the rest"),
        ("water.data", b"6 atoms", b"99999999 atoms", "more than the rest"),
        ("water.dump", b"\n6\n", b"\n99999999\n", "more than the rest"),
        ("fluid.inp", b"Molecules 3", b"Molecules 99999999", "more than the rest"),
        ("acid.mol2", b"2 1 1", b"99999999 1 1", "more than the rest"),
        ("acid.mol2", b"2 1 1", b"2 99999999 1", "more than the rest"),
    ],
)
def test_a_header_that_claims_too_much_is_refused(opened, name, old, new, message):
    assert old in sample(name)
    with pytest.raises(ReadError, match=message):
        opened(sample(name).replace(old, new, 1))


def test_a_topology_or_positions_that_claim_too_much_are_refused(opened, tmp_path):
    (tmp_path / "run").write_text(MDCRD)
    with pytest.raises(ReadError, match="999,999,999 entries in NATOM, more than"):
        opened(PSF.replace("4 !NATOM", "999999999 !NATOM"), trajectory=tmp_path / "run")
    (tmp_path / "run").write_text(INPCRD.replace("    4\n", "99999999\n"))
    with pytest.raises(ReadError, match="99,999,999 atoms, more than"):
        opened(PSF, trajectory=tmp_path / "run")


@pytest.mark.parametrize(
    ("suffix", "place", "order", "message"),
    [
        (".dcd", 40, "little", "150,000,000 atoms, more than"),  # those that are fixed
        (".dcd", 348, "little", "150,000,000 atoms, more than"),
        (".xtc", 84, "big", "header of its frame"),  # an index, with which the decoder would crash
        (".xtc", 88, "big", "header of its frame"),  # the length of its packed positions
    ],
)
def test_a_binary_header_is_checked_before_its_library(tmp_path, suffix, place, order, message):
    path = write_solvated(tmp_path / f"run{suffix}")
    data = path.read_bytes()
    path.write_bytes(data[:place] + (150_000_000).to_bytes(4, order) + data[place + 4 :])
    with pytest.raises(ReadError, match=message):
        molumen.read(write_solvated(tmp_path / "run.gro"), trajectory=path)


def test_a_gsd_that_claims_too_many_particles_is_refused(tmp_path):
    import gsd.fl

    with gsd.fl.open(tmp_path / "run", "w", "test", "hoomd", (1, 4)) as file:
        file.write_chunk("particles/N", np.array([150_000_000], np.uint32))
        file.end_frame()
    with pytest.raises(ReadError, match="150,000,000 particles, more than"):
        molumen.read(tmp_path / "run")


@pytest.mark.parametrize("name", ["molden", "water.xyz"])
def test_a_bomb_is_refused_before_it_is_kept(opened, monkeypatch, name):
    for limit in ("UNPACKED_BYTES", "TEXT_BYTES"):
        monkeypatch.setattr(limits, limit, replace(getattr(limits, limit), most=30 << 20))
    monkeypatch.setattr(text, "TRUSTED_BYTES", 1 << 18)
    monkeypatch.setattr(text, "CHUNK", 1 << 18)
    padding = gzip.compress(b" " * (1 << 20))
    assert len(opened(gzip.compress(sample(name)) + padding * 3).numbers) == 3
    tracemalloc.start()
    with pytest.raises(ReadError, match=r"bytes.* is not within the limit"):
        opened(gzip.compress(sample(name)) + padding * 40)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 << 20
