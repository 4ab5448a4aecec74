"""The command line. Nothing heavy is imported until the arguments are understood."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence

from auditor.cli.standard_streams import OutputError, guarded_streams
from auditor.model.errors import AuditError
from auditor.model.import_path import trusted_path
from auditor.model.streams import tell
from auditor.model.version import __version__

PASSWORD_VARIABLE = "AUDIT_PASSWORD"
FORMATS = ("text", "json", "html", "csv", "sarif", "junit", "github")
SECTIONS = ("unchecked", "reading", "values", "checks", "waived", "all")
LEVELS = ("info", "warning", "error", "critical", "never")
INTERRUPTED = 130
_FULL_COVERAGE = 100


def main(argv: Sequence[str] | None = None) -> int:
    sys.path[:] = trusted_path()
    with guarded_streams():
        try:
            try:
                return _run(_options(argv))
            finally:
                # A full disk may show only now, also after --help, which leaves by SystemExit.
                sys.stdout.flush()
        except KeyboardInterrupt:
            tell("audit: interrupted")
            return INTERRUPTED
        except (AuditError, OutputError) as error:
            tell(f"audit: {error}")
            return 2


def _options(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = build_parser()
    options = parser.parse_intermixed_args(argv)
    if problem := _conflict(options):
        parser.error(problem)
    return options


def _run(options: argparse.Namespace) -> int:
    sys.path[:] = trusted_path(*options.paths)
    # An audit builds many small objects and frees few, so the collector's usual pace only costs time.
    gc.set_threshold(1_000_000)
    from auditor.cli import command

    # Nor need it walk them all once more on the way out.
    atexit.register(gc.freeze)
    return command.run(options)


def _conflict(options: argparse.Namespace) -> str | None:
    if not (options.paths or options.list_rules or options.explain or options.schema):
        return "name a file or folder to audit (--help lists the options)"
    if options.update and not options.expect:
        return "--update needs --expect DIR"
    if options.isolated and (options.config or options.write_waivers):
        return "--isolated cannot be combined with --config or --write-waivers"
    if unknown := [name for name in options.show if name not in SECTIONS]:
        return f"--show takes {', '.join(SECTIONS)}; not {unknown[0]!r}"
    return None


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 1 up")
    return int(text)


def _percent(text: str) -> float:
    try:
        percent = float(text.removesuffix("%"))
        if 0 <= percent <= _FULL_COVERAGE:
            return percent
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to 100")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="audit",
        usage="audit [options] PATH...",
        description="Recompute the results of an engineering calculation package, and report its faults.",
        epilog="Exit codes: 0 nothing at or above --fail-on; 1 findings; 2 wrong usage, or a failure to read or write.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("paths", nargs="*", metavar="PATH", help="files, folders or wildcards; - reads standard input")
    add("--version", action="version", version=f"calc-audit {__version__}")
    add("--list-rules", action="store_true", help="list the rules and stop")
    add("--explain", metavar="RULE", help="say what a rule checks and why, and stop")
    add("--schema", action="store_true", help="print the JSON Schema of the JSON report and stop")

    add = parser.add_argument_group("reading").add_argument
    add(
        "--password",
        default=os.environ.get(PASSWORD_VARIABLE),
        help=f"opens locked PDFs (or set {PASSWORD_VARIABLE}, which other users cannot see)",
    )
    add("--stdin-name", metavar="NAME", default="stdin", help="file name for standard input, such as lug.md")
    add("-j", "--jobs", type=_count, metavar="N", help="processes to use at once (default: one for each core)")

    add = parser.add_argument_group("checking").add_argument
    add("--select", type=_names, action="extend", metavar="RULES", help="only these rules or families, comma-separated")
    add("--ignore", type=_names, action="extend", metavar="RULES", help="not these rules or families")
    add("--standard", type=_names, action="extend", metavar="ID", help="apply a standard even where it is not cited")
    add("--pack", action="append", metavar="FILE", help="add a pack of your own equations or materials")
    add("--assume", action="append", default=[], metavar="VALUE", help='make the checks again with, say, "W=6.3 t"')
    add("--fail-on", choices=LEVELS, metavar="LEVEL", help="info, warning, error (the default), critical or never")
    add("--min-coverage", type=_percent, metavar="PERCENT", help="fail a package of which less could be checked")
    add("--config", metavar="FILE", help="settings (default: the nearest audit.toml, or [tool.audit])")
    add("--isolated", action="store_true", help="look for no settings and no waivers")
    add("--waivers", metavar="FILE", help="waivers (default: audit-waivers.toml beside each document)")
    add("--write-waivers", action="store_true", help="list the open findings there, for you to give reasons")

    add = parser.add_argument_group("reporting").add_argument
    add("-f", "--format", choices=FORMATS, metavar="FORMAT", help=f"{', '.join(FORMATS)} (default: text)")
    add("-o", "--output", metavar="FILE", help="write the report here; the suffix implies the format")
    add("--show", type=_names, action="extend", default=[], metavar="PART", help=f"also list: {', '.join(SECTIONS)}")
    add("--annotate", metavar="OUT", help="write a marked-up copy of the PDF (a folder for several)")
    add(
        "--open",
        action="store_true",
        help="write the HTML report, which is the review desk, and open it in the browser",
    )
    add(
        "--review",
        metavar="FILE",
        help="apply a review saved from the desk to --annotate, csv, html or --write-waivers",
    )
    add("--previous", metavar="OLD", help="compare with an earlier revision (a folder for several)")
    add("--expect", metavar="DIR", help="compare with the snapshots in DIR; only a difference fails")
    add("--update", action="store_true", help="with --expect, rewrite the snapshots")
    add("--force", action="store_true", help="write over a file that is read-only or not ours, but never an input")
    return parser
