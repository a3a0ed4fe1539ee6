#!/usr/bin/env python3
"""Runs the rpcheck commands in the README and docs/: shell blocks, and the commands in tables.

A line that ends in "# exits with 1" must do so. Commands with a placeholder, and the long campaign, are left out.
A command that stands on several pages runs once.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
LEFT_OUT: re.Pattern[str] = re.compile(r"\b(FILE|COMMAND|CLAIM|ANALYSIS|A|NAME|cargo|1e9)\b")


def scripts(page: str) -> list[str]:
    blocks = re.findall(r"```sh\n(.*?)```", page, re.S)
    rows = "\n".join(line for line in page.splitlines() if line.startswith("|"))
    cells = [cell.replace("\\|", "|") for cell in re.findall(r"`(rpcheck [^`]*)`", rows)]
    return [script for script in dict.fromkeys(blocks + cells) if not LEFT_OUT.search(script)]


def main() -> int:
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    # An experiment that some page runs for its plot need not run again without it.
    done = {command for page in pages for command in re.findall(r"(?m)^(rpcheck experiment \S+) --svg", page.read_text())}
    count = 0
    for page in pages:
        with tempfile.TemporaryDirectory() as folder:
            for inputs in ["docs", "examples"]:
                Path(folder, inputs).symlink_to(ROOT / inputs)
            for script in scripts(page.read_text()):
                if script in done:
                    continue
                done.add(script)
                checked = re.sub(r"(?m)^(.*?) +# exits with 1$", r"status=0; \1 || status=$?; test $status = 1", script)
                command = ["bash", "-e", "-o", "pipefail", "-c", checked]
                ran = subprocess.run(command, cwd=folder, capture_output=True, text=True)
                if ran.returncode != 0:
                    print(f"{page.name}: exit status {ran.returncode} from\n{script}\n{ran.stdout}{ran.stderr}")
                    return 1
                count += 1
    print(f"{count} commands and scripts in the docs ran")
    return 0


if __name__ == "__main__":
    sys.exit(main())
