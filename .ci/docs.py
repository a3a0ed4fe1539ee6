#!/usr/bin/env python3
"""Holds the README and the manual to what rpcheck does.

It runs each `sh` block, and each rpcheck command in a table. A command that ends in "# exits with 1" must do so.
A `text` block right after an `sh` block quotes that script's output, and a line `...` in it stands for any lines.
A picture that a script draws must equal the one of that name in docs/img. Each link must lead somewhere, and no line
of prose may pass 100 columns. Whatever is not run or not compared is listed, with the reason.
"""

import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT: Path = Path(__file__).resolve().parent.parent
WIDTH: int = 100
SLOW_SECONDS: int = 5
REASONS_TO_SKIP: dict[str, str] = {
    r"\bcargo (fuzz|bench)\b": "it needs cargo-fuzz or takes minutes; .ci/fuzz and .ci/starter run the targets",
    r"\bcargo\b": "it builds the crate; .ci/test and .ci/verify run such commands",
    r"(?m)^\.ci/": "it is a part of CI itself",
    r"\b(FILE|COMMAND|CLAIM|NAME)\b": "it has a placeholder",
}


@dataclass
class Example:
    script: str
    quoted_output: str | None = None


def examples_in(page: str) -> list[Example]:
    blocks = re.findall(r"```sh\n(.*?)```(?:\n\n```text\n(.*?)```)?", page, re.S)
    rows = "\n".join(line for line in page.splitlines() if line.startswith("|"))
    cells = [cell.replace("\\|", "|") for cell in re.findall(r"`(rpcheck [^`]*)`", rows)]
    return [Example(script, output or None) for script, output in blocks] + [Example(cell) for cell in cells]


def quotes(quoted: str, output: str) -> bool:
    lines = [r"(?:.*\n)*?" if line == "..." else re.escape(line) + r" *\n" for line in quoted.splitlines()]
    return re.fullmatch("".join(lines), output) is not None


def fault_of(example: Example, folder: Path) -> str | None:
    # A command that goes on over several lines is joined, so that its exit status can be taken as a whole.
    script = example.script.replace("\\\n", " ")
    script = re.sub(r"(?m)^(.*?) +# exits with 1$", r"status=0; \1 || status=$?; test $status = 1", script)
    ran = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, capture_output=True, text=True)
    if ran.returncode != 0:
        return f"exit status {ran.returncode} from\n{example.script}\n{ran.stdout}{ran.stderr}"
    if example.quoted_output is not None and not quotes(example.quoted_output, ran.stdout):
        return f"the page misquotes\n{example.script}\nwhich printed\n{ran.stdout}"
    return None


def outdated_pictures(folder: Path) -> list[str]:
    pairs = [(drawn, ROOT / "docs/img" / drawn.name) for drawn in folder.glob("*.svg")]
    differing = [kept for drawn, kept in pairs if kept.exists() and kept.read_bytes() != drawn.read_bytes()]
    return [f"docs/img/{kept.name} is not what its command draws" for kept in differing]


def prose_of(page: Path) -> str:
    return re.sub(r"```.*?```", "", page.read_text(), flags=re.S)


def anchors_in(page: Path) -> set[str]:
    titles = re.findall(r"(?m)^#+ (.*)", prose_of(page))
    return {re.sub(r"[^\w\- ]", "", title).lower().replace(" ", "-") for title in titles}


def faults_of_text(page: Path) -> list[str]:
    faults = []
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose_of(page)):
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_in(target)):
            faults.append(f"the link to {path}#{anchor} leads nowhere")
    # Markdown cannot break the row of a table.
    lines = [line for line in prose_of(page).splitlines() if not line.startswith("|")]
    return faults + [f"this line is too long: {line}" for line in lines if len(line) > WIDTH]


def reason_to_skip(example: Example, audits_run: set[str]) -> str | None:
    if example.script in audits_run and example.quoted_output is None:
        return "an earlier page has run it"
    return next((why for sign, why in REASONS_TO_SKIP.items() if re.search(sign, example.script)), None)


def check(page: Path, audits_run: set[str]) -> list[str]:
    """Returns the faults of a page, and prints what was checked and what was not.

    `audits_run` has the audits of the repository's own examples so far. They are slow, and no later block needs them.
    """
    faults = faults_of_text(page)
    examples = examples_in(page.read_text())
    run: list[Example] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for inputs in ["docs", "examples"]:
            (folder / inputs).symlink_to(ROOT / inputs)
        for example in examples:
            if reason := reason_to_skip(example, audits_run):
                print(f"{page.name}: skipped `{example.script.splitlines()[0]}`, as {reason}")
                continue
            run.append(example)
            if re.fullmatch(r"rpcheck audit [^\n]* examples/[^\n]*\n", example.script):
                audits_run.add(example.script)
            started = time.monotonic()
            if fault := fault_of(example, folder):
                faults.append(fault)
            if (seconds := time.monotonic() - started) > SLOW_SECONDS:
                print(f"{page.name}: `{example.script.splitlines()[0]}` took {seconds:.0f} s")
        faults += outdated_pictures(folder)
    compared = sum(example.quoted_output is not None for example in run)
    if uncompared := page.read_text().count("```text\n") - compared:
        print(f"{page.name}: {uncompared} text blocks follow no command that was run, and were not compared")
    print(f"{page.name}: ran {len(run)} examples, and compared {compared} outputs")
    return [f"{page.name}: {fault}" for fault in faults]


def main() -> int:
    every_page = [*sorted(ROOT.glob("docs/*.md")), ROOT / "README.md", ROOT / "CONTRIBUTING.md"]
    pages = [Path(name) for name in sys.argv[1:]] or every_page
    audits_run: set[str] = set()
    faults = [fault for page in pages for fault in check(page, audits_run)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
