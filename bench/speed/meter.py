"""What a command costs."""

import contextlib
import os
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of the resident memory of all its processes together


def measure(*command: str | Path) -> Cost:
    start, cpu_before, peak = time.monotonic(), _children_cpu(), 0
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process:
        while process.poll() is None:
            peak = max(peak, _resident_pages(process.pid))
            time.sleep(0.03)
        if process.returncode:
            log.seek(0)
            raise SystemExit(f"{command[0]} failed: {log.read().decode(errors='replace')[-1000:]}")
    return Cost(time.monotonic() - start, _children_cpu() - cpu_before, peak * os.sysconf("SC_PAGE_SIZE") / 1e6)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _resident_pages(pid: int) -> int:
    with contextlib.suppress(OSError):  # it may end while it is being read
        children = [child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) + sum(_resident_pages(int(child)) for child in children)
    return 0
