"""A damaged file in numba's cache is compiled again, and mended."""

import runpy

import numba
import pytest

from perfectgraphs.core.compiler import dispatcher

DAMAGE = {
    "emptied": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
    "one bit": lambda data: data[:200] + bytes([data[200] ^ 1]) + data[201:],
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_damaged_cache_file_is_compiled_again(tmp_path, monkeypatch, suffix, damage):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (source := tmp_path / "loop.py").write_text("def triple(x):\n    return 3 * x\n")
    triple = runpy.run_path(str(source), run_name=__name__)["triple"]

    def is_loaded():
        compiled = dispatcher(triple, fast=False)
        assert compiled(14) == 42
        return bool(compiled.stats.cache_hits)

    assert not is_loaded()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [is_loaded(), is_loaded()] == [False, True]
