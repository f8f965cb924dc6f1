"""The hardware and software that the figures come from."""

import os
import platform
from importlib import import_module, metadata
from pathlib import Path

from threadpoolctl import threadpool_info

PACKAGES = ["perfectgraphs", "numpy", "scipy", "numba", "networkx", "igraph", "rustworkx", "ortools"]
PACKAGES += ["python-sat", "gcol", "scs", "clarabel"]


def cores():
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()


def processor():
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.processor() or platform.machine()


def describe_machine():
    import_module("scipy.linalg")  # loads both BLAS libraries
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 1e9
    installed = {package.name.lower(): package.version for package in metadata.distributions()}
    versions = [f"{name} {installed[name]}" for name in PACKAGES if name in installed]
    blas = {
        f"{pool['internal_api']} {pool['version']} ({pool['num_threads']} threads)"
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    settings = [
        f"{name}={value}"
        for name, value in sorted(os.environ.items())
        if name.startswith(("OPENBLAS_", "OMP_", "MKL_"))
    ]
    return (
        f"{processor()}, {cores()} cores, {memory:.0f} GB, {platform.system()}. "
        f"Python {platform.python_version()}, {', '.join(versions)}. BLAS: {', '.join(sorted(blas))}. "
        f"Thread settings, which the peers share: {', '.join(settings) or 'the defaults'}."
    )
