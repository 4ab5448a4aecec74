"""What is kept between runs, where, and when it is not trusted."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from parsers.support import cache

ROOT = Path(__file__).parents[3]
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.FOLDER_VARIABLE, str(tmp_path / "cache"))
    yield tmp_path / "cache" / "calc-audit"
    cache._installation.cache_clear()


def is_kept():
    cache.remembered("answer", lambda: "first")
    return cache.remembered("answer", lambda: "second") == "first"


def test_work_is_done_once(folder):
    assert is_kept()
    assert [file.suffix for file in folder.iterdir()] == [".pickle"]


@pytest.mark.parametrize(
    ("platform", "variable", "below"),
    [("win32", "LOCALAPPDATA", ""), ("linux", "XDG_CACHE_HOME", ""), ("darwin", "HOME", "Library/Caches")],
)
@posix
def test_it_is_in_the_user_s_cache_folder(platform, variable, below, tmp_path, monkeypatch):
    monkeypatch.delenv(cache.FOLDER_VARIABLE)
    monkeypatch.setenv(variable, str(tmp_path))
    monkeypatch.setattr(sys, "platform", platform)
    assert is_kept()
    assert (tmp_path / below / "calc-audit").stat().st_mode & 0o777 == 0o700


@pytest.mark.parametrize("setting", ["", ".", "kept", "{here}", "{here}/.cache"])
def test_nothing_is_kept_in_the_current_folder(setting, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv(cache.FOLDER_VARIABLE, setting.format(here=tmp_path))
    assert not is_kept()
    assert list(tmp_path.iterdir()) == []


def test_it_serves_a_user_who_works_in_the_home_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    assert is_kept()


def test_a_folder_that_cannot_be_made_costs_only_time(folder):
    folder.parent.write_text("a file")
    assert not is_kept()


@posix
def test_a_folder_that_is_open_to_others_is_not_used(folder):
    assert is_kept()
    folder.chmod(0o775)
    assert not is_kept()


@posix
def test_another_user_s_folder_is_not_used(monkeypatch):
    assert is_kept()
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert not is_kept()


def test_a_damaged_entry_is_made_again(folder):
    assert is_kept()
    (file,) = folder.iterdir()
    file.write_bytes(file.read_bytes().replace(b"first", b"fyrst"))
    assert cache.remembered("answer", lambda: "again") == "again"


def test_an_entry_cannot_call_a_function(tmp_path):
    class Maker:
        def __reduce__(self):
            return os.mkdir, (str(tmp_path / "made"),)

    cache.remembered("answer", Maker)
    assert cache.remembered("answer", lambda: "again") == "again"
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize("changed", ["rules/packs/loading.py", "parsers/model/units.txt", "library.py"])
def test_a_change_of_code_data_or_library_is_noticed(changed, tmp_path, monkeypatch):
    (file := tmp_path / "site" / changed).parent.mkdir(parents=True)
    file.write_text("version = 1")
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.setattr(cache, "_ROOT", tmp_path / "site")
    monkeypatch.setattr(cache, "_LIBRARIES", ("library",))
    cache._installation.cache_clear()
    assert is_kept()
    file.write_text("version = 10")
    cache._installation.cache_clear()
    assert cache.remembered("answer", lambda: "again") == "again"


def test_a_second_audit_finds_all_that_it_needs(folder):
    script = "import auditor, sys; print(auditor.audit('fixtures/faulty/lug.pdf').to_json(), 'pint' in sys.modules)"

    def run():
        done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], capture_output=True, check=True, cwd=ROOT)
        return *done.stdout.rsplit(maxsplit=1), {file.name: file.stat().st_mtime_ns for file in folder.iterdir()}

    report, asked_pint, files = run()
    assert asked_pint == b"True"
    assert {"units", "grammar", "pack", "materials"} <= {name.partition(".")[0] for name in files}
    assert run() == (report, b"False", files)
