from pathlib import Path

import pytest

from auditor import SettingsError
from auditor.config.settings import find_settings, load_settings


def test_the_nearest_settings_apply(write):
    write("pyproject.toml", "[tool.audit]\n")
    write("a/audit.toml", "")
    write("b/pyproject.toml", "[tool.other]\n")
    assert find_settings(Path("a/deep")) == Path("a/audit.toml")
    assert find_settings(Path("b")) == Path("pyproject.toml")


def test_options_replace_values_and_add_to_lists(write):
    file = write("pyproject.toml", '\ufeff[tool.audit]\nfail-on = "info"\nmin-coverage = 80\nignore = ["units"]\n')
    settings = load_settings(file, {"fail-on": "critical", "min-coverage": None, "ignore": ["document"]})
    assert (settings.fail_on, settings.min_coverage, settings.ignore) == ("critical", 80, ("units", "document"))
    assert load_settings(file, {"select": ["units"]}).ignore == ()


def test_paths_are_taken_from_the_settings_file(write, folder):
    assert load_settings(write("a/audit.toml", 'waivers = "w.toml"'), {}).waivers == folder / "a" / "w.toml"


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ('fail_on = "info"', "unknown key 'fail_on'; did you mean 'fail-on'"),
        ('ignore = ["document.stale-waivers"]', "did you mean 'document.stale-waiver'"),
        ('[severities]\n"document.stale-waiver" = "fatal"', "severities.document.stale-waiver: .*'warning'"),
        ('[severities]\ndocumnt = "info"', "did you mean 'document'"),
        ('[severities]\ndocument.stale-waver = "info"', "did you mean 'document.stale-waiver'"),
        ("min-coverage = 101", "min-coverage: .*100"),
        ("version = 2", "upgrade"),
        ("select = [", "not valid TOML"),
        (b"# \xe9", "UTF-8"),
    ],
)
def test_a_mistake_names_the_file_and_the_remedy(write, content, complaint):
    with pytest.raises(SettingsError, match=rf"audit\.toml: .*{complaint}"):
        load_settings(write("audit.toml", content), {})
