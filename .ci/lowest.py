"""Installs the product as a user would, but with the lowest version of each requirement, and audits with it."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
FINDINGS = 1


def name_of(requirement: str) -> str:
    return re.sub(r"[_.]", "-", re.split(r"[^\w.-]", requirement)[0].lower())


def lowest(requirement: str) -> str:
    bound = re.search(r">=([\w.]+)", requirement)
    if not bound:
        sys.exit(f"{requirement} has no lower bound")
    return f"{name_of(requirement)}=={bound[1]}"


def check(folder: Path) -> None:
    programs = folder / "venv" / ("Scripts" if os.name == "nt" else "bin")
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment["CALC_AUDIT_CACHE"] = str(folder / "cache")
    (work := folder / "work").mkdir()

    def run(*command: str | Path, expected: int = 0) -> str:
        done = subprocess.run(command, cwd=work, env=environment, capture_output=True, encoding="utf-8")
        if done.returncode != expected or "Traceback" in done.stderr:
            sys.exit(
                f"{' '.join(map(str, command))} gave exit code {done.returncode}:\n{done.stdout[-2000:]}{done.stderr}"
            )
        return done.stdout

    venv.create(folder / "venv", symlinks=os.name != "nt")
    pip = (sys.executable, "-m", "pip", "--python", shutil.which("python", path=programs) or "")
    (pins := folder / "pins.txt").write_text("\n".join(map(lowest, PROJECT["dependencies"])))
    run(*pip, "install", "--no-compile", "--constraint", pins, ROOT)

    installed = {name_of(each["name"]) for each in json.loads(run(*pip, "list", "--format", "json"))}
    extras = PROJECT["optional-dependencies"]
    if tools := installed & set(map(name_of, extras["test"] + extras["dev"])) - {PROJECT["name"]}:
        sys.exit(f"a plain install brings test tools: {', '.join(sorted(tools))}")

    files = [shutil.copy(ROOT / "fixtures" / "faulty" / name, work) for name in ("lug.pdf", "lug.xlsx")]
    audit = (programs / "audit", *files)
    documents = json.loads(run(*audit, "--format", "json", "--annotate", "marked", expected=FINDINGS))["documents"]
    if [bool(each["coverage"]["verified"] and each["coverage"]["mismatch"]) for each in documents] != [True, True]:
        sys.exit(f"not both were checked: {[each['coverage'] for each in documents]}")
    # Only a PDF gets a check print.
    if [b"/Annots" in file.read_bytes() for file in (work / "marked").glob("*.pdf")] != [True]:
        sys.exit("no check print was written")
    if "data:image/png" not in run(*audit, "--format", "html", expected=FINDINGS):
        sys.exit("the HTML report has no pictures")
    print("The lowest versions work:", *pins.read_text().split())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        check(Path(scratch))
