// The files that the desk gives. formats/comments.py and comment_sheet.py make the same sheet from a saved review.

const STEM = PAPERS.length === 1 ? baseName(PAPERS[0].path).replace(/\.[^.]*$/, "") : "audit";

function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Those on values, in the document's order; the notes; and what this audit has no place for. */
function ownComments(paper, withEmptyNotes = false) {
  const { findings, values, notes } = workOf(paper);
  const remarks = [...values.values()].filter((remark) => remark.comment.trim());
  const onValues = remarks.map((remark) => paper.byKey.get(remark.key)).filter(Boolean).sort((a, b) => a.position - b.position);
  const present = new Set(paper.findings.map((finding) => finding.fingerprint));
  const lost = [...findings.values()].filter((each) => each.decision === "accepted" && !present.has(each.fingerprint));
  return [
    ...onValues.map((value) => ({ value, remark: remarkOf(value), page: value.page, place: value.place, text: `${value.title}: ${remarkOf(value).comment}` })),
    ...notes.filter((note) => withEmptyNotes || note.comment.trim()).map((note) => ({ note, page: note.page, place: note.place, text: note.comment })),
    ...remarks.filter((remark) => !paper.byKey.has(remark.key)).map((remark) => ({ remark, place: remark.place, text: `${remark.name}: ${remark.comment}` })),
    ...lost.map((decision) => ({ decision, place: decision.place, text: decision.wording || decision.message })),
  ].map((comment, at) => ({ ...comment, item: paper.findings.length + at + 1 }));
}

function tally(paper) {
  const count = (word) => paper.findings.filter((finding) => decisionOf(finding)?.decision === word).length;
  const [open, ticked] = [paper.findings.filter(isOpen).length, paper.unchecked.filter(isTicked).length];
  return { accepted: count("accepted"), dismissed: count("dismissed"), open, ticked };
}

function reviewSummary(paper) {
  const { accepted, dismissed, open, ticked } = tally(paper);
  const reviewer = printable(byId("reviewer").value);
  return [
    `Reviewed${reviewer && ` by ${reviewer}`}: ${counted(accepted, "finding")} accepted, ${dismissed} dismissed, ` +
      `${open} not decided; ${counted(ownComments(paper).length, "comment")} added.`,
    `Checked by hand: ${ticked} of ${counted(paper.unchecked.length, "unchecked result")}.`,
  ];
}

function sheetRows(paper) {
  const rows = paper.findings.flatMap((finding) => {
    if (isOpen(finding)) return { ...finding.row, Status: "not decided" };
    const { decision, wording } = decisionOf(finding) ?? {};
    return decision === "accepted" ? { ...finding.row, Status: "accepted", Comment: tidied(wording) || finding.row.Comment } : [];
  });
  for (const { item, page, place, text } of ownComments(paper)) {
    rows.push({ Item: `${item}`, Page: `${page ?? ""}`, Severity: "comment", Comment: tidied(text), Place: printable(place), Status: "comment" });
  }
  rows.push({ Severity: "summary", Comment: [...reviewSummary(paper), ...paper.summary].join("\n") });
  return rows.map((row) => ({ ...row, Document: paper.path, "SHA-256": paper.sha256 }));
}

function sheetCell(given = "") {
  // A spreadsheet runs a cell that begins like a formula.
  const text = tidied(given).replace(/^[=+\-@]/, "'$&");
  return /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function giveSheet() {
  const rows = [...PAPERS.flatMap(sheetRows), ...DATA.unread].map((row) => ({ ...row, "Checked with": DATA.imprint }));
  const lines = [DATA.columns, ...rows.map((row) => DATA.columns.map((column) => sheetCell(row[column])))];
  download(`${STEM}.comments.csv`, "text/csv", `\ufeff${lines.map((cells) => `${cells.join(",")}\r\n`).join("")}`);
  const open = PAPERS.reduce((sum, paper) => sum + tally(paper).open, 0);
  tell(`The comment sheet is ${STEM}.comments.csv, in your downloads.${open ? ` It has ${counted(open, "finding")} marked "not decided".` : ""}`);
}

/** The waivers that were in force, unless their findings have been decided since, and one for each dismissal. */
function waiverEntries(paper) {
  const decided = paper.findings.filter((finding) => finding.waivable && decisionOf(finding));
  const earlier = paper.waivers.filter((waiver) => !decided.some((finding) => finding.fingerprint === waiver.fingerprint));
  const added = decided
    .filter((finding) => decisionOf(finding).decision === "dismissed")
    .map((each) => ({ rule: each.row.Rule, finding: each.message, fingerprint: each.fingerprint, reason: printable(decisionOf(each).reason) }));
  return [...earlier, ...added].map((waiver) => ({ document: paper.key, ...waiver }));
}

// JSON's escapes are TOML's. A path must stay exact, so what could act on an editor is escaped and not replaced.
const escapedCode = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
const tomlString = (text) => JSON.stringify(text.replace(/\p{Cs}/gu, "\ufffd")).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escapedCode);

function giveWaivers() {
  const entries = PAPERS.flatMap(waiverEntries);
  if (!entries.length) return tell("There is nothing to waive. A waiver is made from each finding that you dismiss.");
  const { name, start, found, exists } = DATA.waivers;
  const tables = entries.map((entry) => `\n[[waiver]]\n${Object.entries(entry).map(([key, text]) => `${key} = ${tomlString(text)}\n`).join("")}`);
  download(name, "application/toml", start + tables.join(""));
  const { key } = PAPERS[0];
  const where = key.includes("/") ? `in the folder from which the package is ${key}` : `beside ${key}`;
  const advice = [
    `${name} has ${counted(entries.length, "waiver")}. Put it ${where}${found ? "" : `, and run audit with --waivers ${name}`}.`,
    exists ? "There is a file of waivers already. To add to it and keep all that it holds, save the review and run audit with --review FILE --write-waivers." : "",
  ];
  tell(advice.join(" "), { stays: true });
}

function giveReview() {
  download(`${STEM}.review.json`, "application/json", `${JSON.stringify(wholeReview(), null, 2)}\n`);
  hasUnkeptWork = false;
  tell(`The review is ${STEM}.review.json, in your downloads.`);
}
