"""Threads, the interpreter lock, Ctrl-C and progress."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

from fairsmw import FairSpectralClustering, embed
from samples import on_graph, planted, scattered

W, GROUPS, HIDDEN = planted()


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_call(n_jobs):
    """With the lock held or signals unheard, the handler would run once, after the whole solve."""
    path = sparse.diags([1.0, 1.0], [-1, 1], (300_000, 300_000))
    over, heard = threading.Event(), []

    def interrupt():
        while not over.wait(0.01):
            os.kill(os.getpid(), signal.SIGINT)

    def handle(number, frame):
        if frame.f_code.co_name == "call" and frame.f_locals["name"] == "embed":
            heard.append(number)
            if len(heard) == 4:
                raise KeyboardInterrupt

    usual = signal.signal(signal.SIGINT, handle)
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            embed(path, 4, affinity="precomputed", max_products=20_000, n_jobs=n_jobs)
    finally:
        over.set()
        thread.join()
        signal.signal(signal.SIGINT, usual)


def test_progress_names_the_stages_and_may_cancel():
    seen = []
    model = FairSpectralClustering(2)
    rows = np.random.default_rng(1).random((120, 2))
    model.fit(rows, progress=lambda *news: seen.append(news))
    assert seen[0][0] == "build" and "refine" in dict(seen)
    assert all(0 <= done <= 1 for _, done in seen)

    labels = model.labels_
    with pytest.raises(ZeroDivisionError):
        model.fit(rows, progress=lambda stage, done: stage == "refine" and 1 / 0)
    assert model.labels_ is labels


def test_only_verbose_prints(capfd):
    on_graph().fit(W)
    assert capfd.readouterr() == ("", "")
    on_graph(verbose=True).fit(W)
    assert "refine" in capfd.readouterr().err


def test_threads_do_not_change_the_labels_even_in_calls_at_once():
    graph, groups = scattered(20_000, degree=8)  # large enough for the library to use threads

    def labels(n_jobs):
        return on_graph(3, effort=1, n_jobs=n_jobs).fit_predict(graph, sensitive_features=groups)

    with ThreadPoolExecutor(3) as pool:
        assert len({found.tobytes() for found in pool.map(labels, [1, 3, -1])}) == 1


@pytest.mark.skipif(not Path("/proc/self/task").exists(), reason="no /proc to count threads in")
def test_n_jobs_starts_threads():
    before, during = set(os.listdir("/proc/self/task")), set()
    on_graph(n_jobs=4).fit(W, progress=lambda *_: during.update(os.listdir("/proc/self/task")))
    assert len(during - before) == 3
