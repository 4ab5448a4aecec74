"""What appeared and vanished since the snapshots were stored."""

import sys
from collections.abc import Sequence

from auditor.formats.screen_choice import screen_for
from auditor.formats.snapshots import Difference
from auditor.model.wording import IMPRINT, counted


def show(differences: Sequence[Difference], documents: int, *, updated: bool, stderr: bool) -> None:
    screen = screen_for(sys.stderr if stderr else sys.stdout)
    for difference in differences:
        screen.line((difference.path, "bold underline"))
        for remark in difference.remarks:
            screen.line(remark, indent=2)
        for label, findings in (("appeared", difference.appeared), ("vanished", difference.vanished)):
            for finding in findings:
                screen.line((label, "bold magenta"), finding.severity, finding.rule, finding.place, indent=2, gap="  ")
                screen.line(finding.message, indent=4)
        screen.line()

    audited = f"{counted(documents, 'document')} audited"
    if updated:
        screen.line((f"{audited}; {counted(len(differences), 'snapshot')} changed.", "bold"))
    elif differences:
        screen.line((f"{audited}; {len(differences)} not as expected. To accept this, add --update.", "bold red"))
    else:
        screen.line((f"{audited}; all as expected.", "bold green"))
    screen.line((IMPRINT, "dim"))
