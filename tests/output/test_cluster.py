"""A real Dask scheduler and real workers, on loopback."""

import os
import signal
import socket
from collections import Counter

import molumen
import numpy as np
import pytest
from distributed import LocalCluster
from molumen.output import cluster as cluster_module
from PIL import Image


@pytest.fixture(scope="module")
def dask():
    with LocalCluster(n_workers=2, threads_per_worker=2, **cluster_module.LOCAL) as running:
        yield running


@pytest.fixture
def figure():
    data = molumen.read(molumen.example("water"))
    figure = molumen.Figure(size=(120, 90), samples=2)
    figure.add_atoms(data)
    figure.add_isosurface(data.field("LUMO"), opacity=0.6)
    figure.lighting = molumen.Look(occlusion=1, outline=10)
    return figure


def test_the_pixels_equal_those_of_one_process(dask, figure, monkeypatch):
    monkeypatch.setattr(cluster_module, "SHARED_TILE", 50)
    with molumen.Cluster(dask.scheduler_address) as cluster:
        assert np.array_equal(figure.render(cluster=cluster), figure.render())


def test_a_killed_worker_costs_only_its_frame(dask, figure, tmp_path):
    log, client = tmp_path / "log", os.getpid()

    def update(frame):
        figure.look((9 * np.sin(frame / 3), 0, 9 * np.cos(frame / 3)), (0, 0, 0))
        if os.getpid() != client:
            is_first_try = not log.exists() or "5" not in log.read_text().split()
            with log.open("a") as stream:
                print(frame, file=stream)
            if frame == 5 and is_first_try:
                os.kill(os.getpid(), signal.SIGKILL)

    figure.animate(update, 10)
    with molumen.Cluster(dask.scheduler_address) as cluster:
        figure.save(tmp_path / "shared-#.png", cluster=cluster)
    figure.save(tmp_path / "alone-#.png")

    for number in range(1, 11):
        shared, alone = (Image.open(tmp_path / f"{n}-{number}.png") for n in ("shared", "alone"))
        assert np.array_equal(shared, alone)
    tries = Counter(log.read_text().split())
    assert tries["5"] == 2 and min(tries.values()) == 1


def test_no_dashboard_is_opened(dask):
    address, port = dask.scheduler.http_server.address, dask.scheduler.http_server.port
    assert address == "127.0.0.1" and port != 8787
    assert not hasattr(dask.scheduler.services.get("dashboard"), "applications")


def test_an_unreachable_scheduler_gets_a_message(monkeypatch):
    monkeypatch.setattr(cluster_module, "PATIENCE", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # bound and not listening, so it refuses
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(molumen.MolumenError, match=f"No Dask scheduler answers at {address}"):
            molumen.Cluster(address)
