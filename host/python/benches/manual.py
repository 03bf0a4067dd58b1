"""Writing a benchmark's table into the manual."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def publish(page: str, name: str, lines: list[str]) -> None:
    """Replace the table with this name on a page."""
    path = ROOT / "docs" / page
    table = f"<!-- {name} -->\n\n" + "\n".join(lines) + "\n\n<!-- end -->"
    text = re.sub(f"<!-- {name} -->.*?<!-- end -->", table, path.read_text("utf-8"), flags=re.S)
    path.write_text(text, "utf-8")
