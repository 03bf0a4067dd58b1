"""Writing a benchmark's table into the manual."""

import os
import re
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def _work_of_others() -> float:
    """Return the seconds that processes other than this one and its children have worked."""
    ticks = sum(map(int, Path("/proc/stat").read_text("ascii").split()[1:4]))
    return ticks / os.sysconf("SC_CLK_TCK") - sum(os.times()[:4])


_START = time.monotonic(), _work_of_others()


def publish(page: str, name: str, lines: list[str]) -> None:
    """Replace the table with this name on a page, unless the machine has been busy."""
    elapsed, others = time.monotonic() - _START[0], _work_of_others() - _START[1]
    if others > 0.2 + 0.05 * elapsed:
        sys.exit(f"the machine is busy: others worked for {others:.1f} s of {elapsed:.1f}")
    path = ROOT / "docs" / page
    table = f"<!-- {name} -->\n\n" + "\n".join(lines) + "\n\n<!-- end -->"
    text = re.sub(f"<!-- {name} -->.*?<!-- end -->", table, path.read_text("utf-8"), flags=re.S)
    path.write_text(text, "utf-8")
