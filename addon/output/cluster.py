"""Tiles drawn by the workers of a Dask cluster."""

import logging
import multiprocessing
import os
import sys
import uuid
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

from ..checks import check_count, check_kind
from ..errors import MolumenError, UsageError
from ..exiting import release_at_exit
from ..model.units import Bytes
from .tiles import LARGEST_TILE, Reel, Tile

PATIENCE = 4  # seconds to wait for a scheduler's answer
WORKER_PATIENCE = 60  # and for a first worker, or for one that takes a lost one's place
SHARED_TILE = 512
LOCAL = {
    "host": "127.0.0.1",
    "memory_limit": 0,
    "silence_logs": logging.CRITICAL,
    # Even with no dashboard a scheduler answers health checks, by default on port 8787.
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
}


class Cluster:
    """The scheduler at an address, or so many workers started on this machine's loopback."""

    def __init__(self, scheduler: str | None = None, workers: int | None = None) -> None:
        try:
            import distributed
        except ImportError:
            raise UsageError(
                'A cluster needs Dask. Install it with: pip install "distributed>=2024.1"'
            ) from None
        if (scheduler is None) == (workers is None):
            raise UsageError("Give either a scheduler's address, or a number of workers.")
        if workers is None:
            check_kind("scheduler", scheduler, str, 'an address like "tcp://head-node:8786"')
            options: dict[str, Any] = {"address": scheduler, "timeout": PATIENCE}
        else:
            check_count("workers", workers, 1)
            options = {"n_workers": workers, "threads_per_worker": 1, **LOCAL}
        try:
            self._client = distributed.Client(set_as_default=False, **options)
        except (OSError, ValueError) as error:
            raise MolumenError(
                f"No Dask scheduler answers at {scheduler or 'this machine'}. Check the address, "
                "or start one with: dask scheduler"
            ) from error

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._client.close()

    def tile_size(self, views: int) -> int:
        """Whole views where there are enough to go round, since each tile has its margin."""
        return LARGEST_TILE if views >= 4 * self._worker_count() else SHARED_TILE

    def draw(self, reel: Reel, tiles: Iterable[Tile]) -> Iterator[Bytes]:
        import cloudpickle
        from distributed import KilledWorker

        client, job = self._client, uuid.uuid4().hex
        # As a plug-in the scene goes once to each worker, to those that join later too.
        client.register_plugin(_scene_plugin(cloudpickle.dumps(reel), job), name=job)
        futures = (client.submit(_draw, job, tile, pure=False) for tile in tiles)
        try:
            # Only a few tiles are under way, so finished ones do not pile up in memory.
            waiting = deque(islice(futures, 4 * self._worker_count()))
            while waiting:
                pixels = self._result(waiting.popleft())
                waiting.extend(islice(futures, 1))
                yield pixels
        except KilledWorker as error:
            raise MolumenError(
                "One tile ended every worker that tried it. Check their logs, their memory, and "
                "that `molumen demo` runs on their machines."
            ) from error
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(job)

    def _result(self, future: Any) -> Bytes:
        while True:
            try:
                return future.result(timeout=5)
            except TimeoutError:
                self._worker_count()

    def _worker_count(self) -> int:
        try:
            self._client.wait_for_workers(1, timeout=WORKER_PATIENCE)
            return len(self._client.nthreads())
        except (OSError, RuntimeError) as error:
            raise MolumenError(
                "The cluster has no workers. Start some with: dask worker ADDRESS --nthreads 1"
            ) from error


# What follows runs on the workers.

_reels: dict[str, Reel] = {}


def _scene_plugin(packed: bytes, job: str) -> Any:
    from distributed import WorkerPlugin

    class ScenePlugin(WorkerPlugin):
        def setup(self, worker: Any) -> None:
            _gpu_thread().submit(_load, job, packed)

        def teardown(self, worker: Any) -> None:
            _gpu_thread().submit(_unload, job)

    return ScenePlugin()


@cache
def _gpu_thread() -> ThreadPoolExecutor:
    """A GPU context belongs to one thread, however many the worker has."""
    if "bpy" not in sys.modules:
        # A local worker inherits the path of a client that loaded bpy, whose scripts would hide it.
        sys.path[:] = [entry for entry in sys.path if not Path(entry, "bpy", "ops.py").exists()]
        if multiprocessing.parent_process():
            # That thread is gone before Blender tidies up, which aborts with no context.
            release_at_exit(lambda: os._exit(0))
    return ThreadPoolExecutor(1)


def _load(job: str, packed: bytes) -> None:
    import cloudpickle

    _reels[job] = cloudpickle.loads(packed)


def _unload(job: str) -> None:
    _reels.pop(job, None)


def _draw(job: str, tile: Tile) -> Bytes:
    return _gpu_thread().submit(lambda: _reels[job].draw(tile)).result()
