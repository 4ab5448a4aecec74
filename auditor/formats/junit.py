"""JUnit XML: a suite for each document, and a case for each finding."""

from collections.abc import Iterable
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from auditor.model import wording
from auditor.model.report import DocumentReport, Report
from auditor.model.streams import printable


def junit(report: Report) -> str:
    root = Element("testsuites", name="calc-audit")
    for document in report.documents:
        _document(root, document)
    for file in report.unreadable:
        suite = _suite(root, file.path, None)
        _case(suite, "read the file", "error", file.reason, [file.reason])
    for element in (root, *root):
        for count, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error"), ("skipped", "skipped")):
            element.set(count, str(len(list(element.iter(tag)))))
    # Jenkins' schema allows this count on a suite only.
    del root.attrib["skipped"]
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'


def _document(root: Element, document: DocumentReport) -> None:
    suite = _suite(root, document.path, document.sha256)
    summary = wording.summary(document)
    _case(suite, "read the file", None if document.complete else "error", "Part of the file was not audited.", summary)
    failing = {finding.fingerprint for finding in document.failing}
    for finding in (*document.findings, *document.waived):
        outcome = "skipped" if finding.waiver else "failure" if finding.fingerprint in failing else None
        # CI servers follow a case by its name, which must therefore be unique and survive repagination.
        name = f"{finding.rule} [{finding.fingerprint}]"
        comment = wording.placed_comment(finding)
        _case(suite, name, outcome, f"{finding.severity}: {comment[0]}", comment)


def _suite(root: Element, path: str, sha256: str | None) -> Element:
    suite = SubElement(root, "testsuite", name=printable(path))
    properties = SubElement(suite, "properties")
    for name, value in (("checked-with", wording.IMPRINT), ("sha256", sha256)):
        if value:
            SubElement(properties, "property", name=name, value=value)
    return suite


def _case(suite: Element, name: str, outcome: str | None, message: str, lines: Iterable[str]) -> None:
    case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=printable(name))
    detail = SubElement(case, outcome, message=printable(message)) if outcome else SubElement(case, "system-out")
    detail.text = "\n".join(map(printable, lines))
