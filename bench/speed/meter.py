"""What a command costs."""

import contextlib
import re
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
    megabytes: float  # the peak of the resident memory of all its processes together, with shared pages counted once


def measure(*command: str | Path) -> Cost:
    start, cpu_before, peak = time.monotonic(), _children_cpu(), 0
    with tempfile.TemporaryFile() as log, subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log) as process:
        while process.poll() is None:
            peak = max(peak, _kibibytes(process.pid))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.1)
        if process.returncode:
            log.seek(0)
            raise SystemExit(f"{command[0]} failed: {log.read().decode(errors='replace')[-1000:]}")
    return Cost(time.monotonic() - start, _children_cpu() - cpu_before, peak * 1024 / 1e6)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _kibibytes(pid: int) -> int:
    with contextlib.suppress(OSError):  # it may end while it is being read
        children = [child for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()]
        own = re.findall(r"^Pss: +(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text(), re.MULTILINE)
        return sum(map(int, own)) + sum(_kibibytes(int(child)) for child in children)
    return 0
