"""Code in a received folder is never run."""

import json
import os
import subprocess
import sys
import threading
from importlib import import_module
from pathlib import Path

import pytest

import auditor
from auditor.model.import_path import TrustedImports, trusted_path
from parsers.readers.pdf.ocr.tesseract import find_engine
from tests.auditor.samples import RIGHT

ROOT = Path(auditor.__file__).parents[1]
MODULES = ("struct", "argparse", "json", "signal", "pickle", "multiprocessing", "pydantic", "lark", "rules", "parsers")
COMMAND = "import sys\nfrom auditor.cli import main\nif __name__ == '__main__':\n    sys.exit(main())\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ("../bin/command.py", ".", "-f", "json", "-j", "1"),
        ("-m", "auditor", ".", "-f", "json", "-j", "1"),
        ("-c", "import auditor; print(auditor.audit('.').to_json())"),
    ],
    ids=["the command", "python -m", "the API"],
)
def test_modules_in_the_current_folder_are_not_imported(write, folder, arguments):
    write("bin/command.py", COMMAND)
    for name in ("a.md", "b.md"):
        write(f"job/{name}", RIGHT)
    for name in MODULES:
        write(f"job/{name}.py", f"open({str(folder / f'{name}.ran')!r}, 'w').close()")
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONSAFEPATH": ""}
    done = subprocess.run([sys.executable, *arguments], cwd="job", env=environment, capture_output=True, timeout=100)
    assert list(folder.glob("*.ran")) == []
    assert [each["coverage"]["verified"] for each in json.loads(done.stdout)["documents"]] == [1, 1]


def test_the_path_loses_the_current_and_audited_folders_but_not_our_own(write, folder, monkeypatch):
    write("job/a.md", RIGHT)
    kept = [str(ROOT), str(folder / "job" / ".venv")]
    monkeypatch.setattr(sys, "path", ["", ".", str(folder), str(folder / "job"), *kept])
    assert trusted_path("job", ROOT) == trusted_path("job/a.md") == kept


def test_the_callers_own_imports_go_on(write, folder, monkeypatch):
    for name in ("site_loads", "site_levels"):
        write(f"{name}.py", "")
    monkeypatch.syspath_prepend(folder)
    with TrustedImports():
        with pytest.raises(ModuleNotFoundError):
            import_module("site_loads")
        other = threading.Thread(target=import_module, args=["site_levels"])
        other.start()
        other.join()
    import_module("site_loads")
    assert sys.modules.pop("site_loads")
    assert sys.modules.pop("site_levels")


def test_a_tesseract_in_the_current_folder_is_not_run(write, folder, monkeypatch):
    write("tesseract.exe" if os.name == "nt" else "tesseract", "").chmod(0o755)
    monkeypatch.setitem(sys.modules, "tesserocr", None)
    monkeypatch.setenv("PATH", os.curdir)
    assert find_engine() is None
    monkeypatch.setenv("PATH", str(folder))
    assert find_engine() is not None
