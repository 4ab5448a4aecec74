// Deciding findings, ticking values and writing comments, and showing on the page what has been done.

const alike = byId("alike").querySelector("input");

function progressOf(papers) {
  const sum = (count) => papers.reduce((total, paper) => total + count(paper), 0);
  const findings = sum((paper) => paper.findings.filter((finding) => !finding.waived).length);
  const unchecked = sum((paper) => paper.unchecked.length);
  return [
    findings && `${findings - sum((paper) => tally(paper).open)} of ${findings} decided`,
    unchecked && `${sum((paper) => tally(paper).ticked)} of ${unchecked} checked by hand`,
  ].filter(Boolean).join(" · ");
}

function showProgress() {
  byId("progress").textContent = progressOf(choice.paper ? [choice.paper] : PAPERS);
}

function showWork(papers) {
  const changed = new Set(papers.map((paper) => paper.sha256));
  for (const paper of PAPERS.filter((each) => changed.has(each.sha256))) {
    paper.findings.forEach(showDecision);
    const remarked = [...workOf(paper).values.keys()].map((key) => paper.byKey.get(key)).filter(Boolean);
    new Set([...(paper.remarked ?? []), ...remarked]).forEach(showRemark);
    paper.remarked = remarked;
    showComments(paper);
    const counts = { findings: paper.findings.length, unchecked: paper.unchecked.length, checks: paper.checks.length, comments: ownComments(paper).length };
    for (const tab of all(".tabs button", paper.section)) tab.lastElementChild.textContent = counts[tab.dataset.tab] ?? "";
    const summary = paper.section.querySelector(".reviewed");
    Object.assign(summary, { hidden: isBlank(savedForm(paper)), textContent: reviewSummary(paper).join("\n") });
    byId(`${paper.id}-progress`)?.replaceChildren(progressOf([paper]));
  }
  showProgress();
  showInspectorWork();
}

function showDecision(finding) {
  const decided = decisionOf(finding);
  if (finding.shown === decided) return;
  finding.shown = decided;
  const { card } = finding;
  const isDismissed = decided?.decision === "dismissed";
  const own = isDismissed ? `Dismissed: ${decided.reason}` : (decided?.wording ?? "");
  const stamp = isDismissed ? "dismissed" : own ? "✓ reworded" : "✓ accepted";
  if (decided) card.dataset.decision = decided.decision;
  else delete card.dataset.decision;
  card.classList.toggle("reworded", Boolean(own) && !isDismissed);
  Object.assign(card.querySelector(".stamp"), { hidden: !decided, textContent: stamp });
  Object.assign(card.querySelector(".own"), { hidden: !own, textContent: tidied(own) });
  for (const target of [finding.flag, finding.frame]) target?.classList.toggle("dismissed", isDismissed);
}

function showRemark(value) {
  const chip = value.row.cells[0].firstElementChild;
  if (value.status === "unchecked") chip.textContent = isTicked(value) ? "H by hand" : "? unchecked";
  for (const target of [chip, value.mark]) target?.classList.toggle("ticked", isTicked(value));
  value.mark?.classList.toggle("commented", Boolean(remarkOf(value)?.comment));
}

function showInspectorWork() {
  const { value } = choice;
  if (!value) return;
  byId("value-status").replaceChildren(value.row.cells[0].firstElementChild.cloneNode(true));
  byId("tick").hidden = value.status !== "unchecked";
  byId("tick").querySelector("input").checked = isTicked(value);
}

function filterFindings(paper) {
  const { severity, rule, decision } = paper.section.querySelector(".filters").elements;
  for (const finding of paper.findings) {
    const standing = isOpen(finding) ? "open" : decisionOf(finding)?.decision;
    const wishes = [[severity, finding.row.Severity], [rule, finding.row.Rule], [decision, standing]];
    finding.card.hidden = wishes.some(([list, own]) => list.value && list.value !== own);
  }
  const shown = paper.findings.filter((finding) => !finding.card.hidden).length;
  // This line is printed too, so that a filtered copy cannot pass for the whole report.
  paper.section.querySelector(".count").textContent =
    shown < paper.findings.length ? `Filtered: ${shown} of ${paper.findings.length} findings are shown.` : "";
}

/** The other undecided findings that are listed with the same rule and severity. */
function alikeTo(finding) {
  const isAlike = ({ row }) => row.Rule === finding.row.Rule && row.Severity === finding.row.Severity;
  return finding.paper.findings.filter((other) => other !== finding && isOpen(other) && !other.card.hidden && isAlike(other));
}

function showDecideButtons() {
  const others = alikeTo(choice.finding).length;
  alike.checked = false;
  byId("alike").hidden = !others;
  byId("alike").lastElementChild.textContent = `and ${others} more of this rule and severity`;
  byId("decide").querySelector('[data-do="reopen"]').hidden = !decisionOf(choice.finding);
}

function closeForms() {
  byId("dismissal").hidden = byId("rewording").hidden = true;
}

function openForm(id, text) {
  closeForms();
  const form = byId(id);
  form.hidden = false;
  form.elements[0].value = text;
  form.elements[0].focus({ preventScroll: true });
  form.scrollIntoView({ block: "nearest" });
}

function askForReason() {
  const reasons = PAPERS.flatMap((paper) => [...workOf(paper).findings.values()].map((each) => each.reason));
  byId("reasons").replaceChildren(...[...new Set(reasons)].filter(Boolean).map((value) => element("option", { value })));
  openForm("dismissal", decisionOf(choice.finding)?.reason ?? "");
}

function decide(decision, { reason = "", wording } = {}) {
  const { finding, paper } = choice;
  const record = (each, words) => {
    const { fingerprint, message, row } = each;
    workOf(paper).findings.set(fingerprint, { fingerprint, decision, reason, wording: words, rule: row.Rule, message, place: row.Place });
  };
  change([paper], () => {
    if (alike.checked) for (const other of alikeTo(finding)) record(other, "");
    record(finding, wording ?? decisionOf(finding)?.wording ?? "");
  });
  filterFindings(paper);
  goOnFrom(finding);
}

/** To the next finding that waits; after the last, it says what is left. */
function goOnFrom(finding) {
  const { paper } = finding;
  const at = paper.findings.indexOf(finding);
  const next = [...paper.findings.slice(at), ...paper.findings.slice(0, at)].find((each) => isOpen(each) && !each.card.hidden);
  if (next) return chooseFinding(next);
  if (finding.card.hidden) clearChoice();
  else chooseFinding(finding);
  if (!paper.findings.some(isOpen)) offerNextTask(paper, "Every finding is decided.");
}

function offerNextTask(paper, done) {
  const waiting = paper.unchecked.filter((value) => !isTicked(value));
  const other = PAPERS.find((each) => each.findings.some(isOpen));
  if (waiting.length) {
    tell(`${done} ${counted(waiting.length, "result")} could not be recomputed.`, { label: "Step through them", action: () => goToTab("unchecked") });
  } else if (other) {
    tell(`${done} Findings wait in ${baseName(other.path)}.`, { label: "Go there", action: () => enter(other) });
  } else {
    tell(done, { label: "Comment sheet", action: giveSheet });
  }
}

function reopen() {
  const { finding, paper } = choice;
  if (decisionOf(finding)) change([paper], () => workOf(paper).findings.delete(finding.fingerprint));
  chooseFinding(finding);
}

function remark(value, parts, run) {
  const before = remarkOf(value) ?? { key: value.key, checked: false, comment: "" };
  change([value.paper], () => workOf(value.paper).values.set(value.key, { ...before, name: value.title, place: value.place, ...parts }), run);
}

function tick() {
  const { value, paper } = choice;
  if (value?.status !== "unchecked") return;
  remark(value, { checked: !isTicked(value) });
  if (!isTicked(value) || paper.tab !== "unchecked") return;
  const next = paper.unchecked.find((each) => each.position > value.position && !isTicked(each));
  if (next) chooseValue(next);
  else if (paper.unchecked.every(isTicked)) offerNextTask(paper, "Every unchecked result is ticked.");
}

function addNote(place = {}) {
  const { paper } = choice;
  const note = { comment: "", place: "", page: null, point: null, ...place };
  document.activeElement.blur();
  change([paper], () => (workOf(paper).notes = [...workOf(paper).notes.filter((each) => each.comment), note]));
  clearChoice();
  showTab("comments");
  all("textarea.is-note", paper.pane("comments")).at(-1).focus();
}

function pinAt(event) {
  const holder = event.target.closest("[data-place]");
  if (!holder) return;
  setPinning(false);
  const { place, page, width, height } = holder.dataset;
  const box = holder.getBoundingClientRect();
  const along = (offset, shown, size) => Math.max(0, Math.round((offset / shown) * size));
  const point = page && [along(event.clientX - box.left, box.width, width), along(event.clientY - box.top, box.height, height)];
  addNote(page ? { place, page: Number(page), point } : { place });
}

function setPinning(isOn) {
  root.classList.toggle("pinning", isOn);
  for (const button of all('[data-do="pin"]')) button.setAttribute("aria-pressed", isOn);
  if (isOn) tell("Click the place in the package. Esc gives up.");
  else byId("notice").hidden = true;
}

/** Puts a note's number on the package, and returns it. */
function pinOf(paper, { note, item }) {
  const pin = element("a", { className: "flag pin", id: `${paper.id}-n${item}`, href: `#${paper.id}-o${item}`, tabIndex: -1, title: note.comment }, `${item}`);
  const page = byId(`${paper.id}-page${note.page}`);
  if (page && note.point) {
    Object.assign(pin.style, { left: `${(100 * note.point[0]) / page.dataset.width}%`, top: `${(100 * note.point[1]) / page.dataset.height}%` });
    page.append(pin);
  } else if (note.place) {
    all("[data-place]", paper.package).find((each) => each.dataset.place === note.place)?.closest(".row")?.firstElementChild.prepend(pin);
  }
  return pin.isConnected ? pin : null;
}

function commentCard(paper, comment) {
  const { item, value, note, remark: onValue, decision, place, text } = comment;
  const work = workOf(paper);
  const target = value?.row ?? (note && pinOf(paper, comment));
  const title = value ? `${value.title}, ${place}` : [onValue?.name, place].filter(Boolean).join(", ") || "The whole package";
  const [entry, field] = decision ? [decision, "wording"] : [note ?? onValue, "comment"];
  const box = element("textarea", { className: `desk-only ${note ? "is-note" : ""}`, value: entry[field] || text, ariaLabel: `Comment ${item}` });
  const printed = element("p", { className: "paper-only" }, box.value);
  box.oninput = () => {
    printed.textContent = box.value;
    change([paper], () => (entry[field] = tidied(box.value)), box);
    if (value && value === choice.value) byId("comment").value = box.value;
  };
  const remove = () => {
    if (note) work.notes.splice(work.notes.indexOf(note), 1);
    else if (decision) work.findings.delete(decision.fingerprint);
    else onValue.comment = "";
    if (value && value === choice.value) byId("comment").value = "";
  };
  const heading = element("h3", {}, element("span", { className: "tag" }, `${item}`),
    element(target ? "a" : "span", { className: "where", ...(target && { href: `#${target.id}` }) }, title),
    element("button", { className: "desk-only", onclick: () => change([paper], remove) }, "Delete"));
  return element("article", { className: "note", id: `${paper.id}-o${item}` }, heading, box, printed);
}

function showComments(paper) {
  const pane = paper.pane("comments");
  pane.classList.toggle("empty", !ownComments(paper).length);
  // The box that is being typed in must not be replaced.
  if (pane.contains(document.activeElement) && document.activeElement.matches("textarea")) return;
  for (const pin of all(".pin", paper.package)) pin.remove();
  pane.querySelector(".list").replaceChildren(...ownComments(paper, true).map((comment) => commentCard(paper, comment)));
}
