"""Ctrl-C is a KeyboardInterrupt wherever it lands, and costs a batch no graph."""

import ctypes
import json
import signal
import sys

import numpy as np
import pytest

import perfectgraphs as pg
from perfectgraphs.api import problems
from perfectgraphs.batch import write_batch
from perfectgraphs.batch.journal import open_journal
from perfectgraphs.core.interrupts import interruptible_compilation
from perfectgraphs.core.jit import kernel

GRAPHS = "D~{\nDhc\nD~\nC~\n"  # K5, C5, a truncated graph, K4
CHECKSUMS = ["c27c8d72-b62e39ad", "c27c8d72-3a0f1ef2", "c27c8d72-15661c0e", "c27c8d72-dd79dcd8"]
DISGUISED = "SystemError: CPUDispatcher(<function peel at 0x7f00>) returned a result with an exception set"


@kernel
def one_array(send, number):
    send(number)
    return np.zeros(3)


@kernel
def several_arrays(send, number):
    send(number)
    return np.zeros(3), 1.5, np.ones((2, 2))


@pytest.mark.skipif(sys.platform == "win32", reason="needs the C library's raise")
@pytest.mark.parametrize("function", [one_array, several_arrays])
def test_inside_a_kernel(function, ctrl_c):
    send = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_int)(("raise", ctypes.CDLL(None)))
    send.argtypes, send.restype = [ctypes.c_int], ctypes.c_int
    function(send, 0)
    with pytest.raises(KeyboardInterrupt):
        function(send, ctrl_c)


def test_while_compiling(ctrl_c):
    @ctypes.CFUNCTYPE(None)
    def callback():  # ctypes swallows what this raises, as in LLVM's calls back into Python
        signal.raise_signal(ctrl_c)

    with pytest.raises(KeyboardInterrupt), interruptible_compilation():
        eval("callback()", {"__name__": "llvmlite.binding.ffi", "callback": callback})
    assert signal.getsignal(ctrl_c) is signal.default_int_handler


@pytest.fixture
def files(tmp_path):
    (tmp_path / "graphs.g6").write_text(GRAPHS)
    return tmp_path / "graphs.g6", tmp_path / "out.jsonl"


def colours(output):
    return [json.loads(line).get("num_colors") for line in output.read_text().splitlines()]


def test_an_error_caused_by_ctrl_c_gets_no_line(files, monkeypatch):
    graphs, output = files
    solve = problems.solve

    def interrupted(problem, G, **options):
        if len(G.indexed.labels) == 4:
            raise ImportError("initialization failed") from KeyboardInterrupt()
        return solve(problem, G, **options)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(problems, "solve", interrupted)
        write_batch("color", graphs, output=output)
    assert colours(output) == [5, 3, None]
    write_batch("color", graphs, output=output)
    assert colours(output) == [5, 3, None, 4]


def old_line(index, error):
    """As the first release wrote it."""
    fields = {"index": index, "checksum": CHECKSUMS[index], "line": index + 1, "proved": False}
    return json.dumps({**fields, "error": error}) + "\n"


@pytest.mark.parametrize("jobs", [1, 2])
def test_resuming_retries_a_graph_recorded_as_failed(files, jobs):
    graphs, output = files
    kept = old_line(1, "the time limit passed")
    output.write_bytes((old_line(0, DISGUISED) + kept + old_line(2, DISGUISED) + '{"ind').encode())
    assert write_batch("color", graphs, output=output, jobs=jobs) == (2, 0, 2)
    assert colours(output) == [5, None, None, 4]
    assert kept in output.read_text() and "SystemError" not in output.read_text()


def test_a_refused_file_is_not_mended(files):
    graphs, output = files
    text = old_line(0, DISGUISED) + old_line(2, DISGUISED)
    output.write_text(text)
    with pytest.raises(pg.InputError, match="out of place"):
        write_batch("color", graphs, output=output)
    assert output.read_text() == text


@pytest.mark.skipif(sys.platform == "win32", reason="files are not locked there")
def test_a_mended_file_is_still_locked(tmp_path):
    with open_journal(tmp_path / "out.jsonl") as journal:
        journal.write("old\n")
        journal.replace({0: "new\n"})
        with pytest.raises(pg.InputError, match="another batch"), open_journal(tmp_path / "out.jsonl"):
            pass
