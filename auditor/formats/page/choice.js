// What is chosen: a document, a list, and in it a finding, a value or a check. The other side follows.

const MOST_LINKS = 12;
const SIGNS = { verified: " ✓", mismatch: " ✗", unchecked: " ?", input: "" };
const isNarrow = matchMedia("(max-width: 860px)");
const choice = { paper: null, finding: null, value: null, check: null };
const ZOOMS = [0.5, 0.67, 0.8, 1, 1.25, 1.5, 2, 3, 4, 6];
const LEGIBLE = 8; // The height of a figure, in pixels.
const zoom = { step: ZOOMS.indexOf(1), isByHand: false };
const trail = [];
let lit = [];

function light(target, ...names) {
  target?.classList.add(...names);
  if (target) lit.push(target);
}

function clearChoice() {
  for (const target of lit) target.classList.remove("chosen", "source", "fed", "direct");
  lit = [];
  Object.assign(choice, { finding: null, value: null, check: null });
  byId("inspector").hidden = true;
  closeForms();
  byId("spare").append(byId("decide"));
}

const currentChoice = () => ({ ...choice, tab: choice.paper?.tab });

function returnTo({ paper, tab, finding, value, check }) {
  if (!paper) return;
  showPaper(paper);
  showTab(tab);
  if (finding) chooseFinding(finding);
  else if (check) chooseCheck(check);
  else if (value) chooseValue(value);
}

/** Null shows the table of all documents. */
function showPaper(paper) {
  if (paper === choice.paper && paper) return;
  clearChoice();
  choice.paper = paper;
  root.classList.toggle("overview", !paper);
  for (const each of PAPERS) each.section.classList.toggle("shown", each === paper);
  if (byId("documents")) byId("documents").value = paper?.index ?? "";
  showProgress();
  if (!paper) return;
  if (!zoom.isByHand && ZOOMS[zoom.step] !== 1) zoomTo(ZOOMS.indexOf(1));
  paper.package.after(byId("inspector"));
  showTab(paper.tab);
}

function showTab(name) {
  const { paper } = choice;
  const pane = paper.pane(name === "unchecked" ? "values" : name);
  paper.tab = name;
  for (const each of all("[data-pane]", paper.section)) each.classList.toggle("shown", each === pane);
  for (const tab of all(".tabs button", paper.section)) tab.setAttribute("aria-selected", tab.dataset.tab === name);
  if (pane.dataset.pane === "values") listValues(paper);
}

/** The ledger serves two lists: the unchecked values, and those that a search finds. */
function listValues(paper) {
  const pane = paper.pane("values");
  const toTick = paper.tab === "unchecked";
  const bare = (text) => text.toLowerCase().replace(/[_,]/g, "");
  const words = bare(pane.querySelector(".search input")?.value ?? "").split(/\s+/).filter(Boolean);
  const isFound = (value) => words.every((word) => bare(`${value.title} ${value.status} ${value.place}`).includes(word));
  paper.listed = toTick ? paper.unchecked : paper.values.filter(isFound);
  const rows = new Set(paper.listed.map((value) => value.row));
  let hasRows = false;
  for (const row of all(".ledger tbody > tr", pane).reverse()) {
    row.classList.toggle("unlisted", row.id ? !rows.has(row) : !hasRows);
    hasRows = Boolean(row.id) && (hasRows || rows.has(row));
  }
  pane.classList.toggle("to-tick", toTick);
  pane.querySelector(".none").hidden = rows.size > 0;
  for (const lead of all(".lead", pane)) lead.hidden = !rows.size;
}

function zoomTo(step) {
  const view = choice.paper.package;
  const middle = (view.scrollTop + view.clientHeight / 2) / view.scrollHeight;
  zoom.step = Math.min(Math.max(step, 0), ZOOMS.length - 1);
  root.style.setProperty("--zoom", ZOOMS[zoom.step]);
  view.scrollTop = middle * view.scrollHeight - view.clientHeight / 2;
}

function zoomByHand(by) {
  zoom.isByHand = true;
  zoomTo(zoom.step + by);
  bringIntoView(choice.value?.mark);
}

/** A sheet that was shrunk to fit its page is enlarged until its figures can be read, unless the reviewer has zoomed. */
function zoomToRead(target) {
  if (zoom.isByHand) return;
  const page = target.matches(".page > .mark") && target.parentElement;
  const height = page && (page.offsetHeight * parseFloat(target.style.height)) / 100 / ZOOMS[zoom.step];
  const step = ZOOMS.findIndex((factor) => factor >= 1 && (!height || height * factor >= LEGIBLE || factor === ZOOMS.at(-1)));
  if (step !== zoom.step && !target.matches(".spot")) zoomTo(step);
}

/** A place that is well in view stays where it is, so that the eye need not find it again. */
function bringIntoView(target) {
  if (!target) return;
  zoomToRead(target);
  const view = choice.paper.package;
  const [box, frame] = [target.getBoundingClientRect(), view.getBoundingClientRect()];
  const room = Math.min(40, frame.height / 5);
  if (box.top > frame.top + room && box.bottom < frame.bottom - room && box.left >= frame.left && box.right < frame.right) return;
  target.scrollIntoView({ block: "center", inline: "nearest" });
  // As far left as the place allows, since its label is on that side.
  const { left, right } = target.getBoundingClientRect();
  view.scrollLeft += Math.min(right + 2 * room - frame.right, left - 2 * room - frame.left);
}

function showInList(target) {
  light(target, "chosen");
  if (!target.offsetParent) return;
  target.scrollIntoView({ block: "nearest" });
  target.focus({ preventScroll: true });
}

/** Nearest first. */
function reached(start, next) {
  const found = new Set([start]);
  for (const value of found) for (const other of next(value)) found.add(other);
  found.delete(start);
  return [...found];
}

function lightChain(value) {
  const [sources, fed] = [reached(value, (each) => each.inputs), reached(value, (each) => each.users)];
  const reach = new Set([value, ...fed]);
  const checks = value.paper.checks.filter((check) => check.values.some((each) => reach.has(each)));
  for (const each of sources) light(each.mark, "source");
  for (const each of fed) light(each.mark, "fed");
  for (const each of [...value.inputs, ...value.users]) light(each.mark, "direct");
  for (const check of checks) for (const target of [check.row, check.spot]) light(target, "fed");
  light(value.mark, "chosen");
  return { sources, fed, checks };
}

function chooseFinding(finding) {
  const { paper, card } = finding;
  showPaper(paper);
  clearChoice();
  showTab("findings");
  choice.finding = finding;
  if (card.hidden) {
    paper.section.querySelector(".filters").reset();
    filterFindings(paper);
  }
  const value = paper.values[finding.subject];
  if (value) inspect(value, !isNarrow.matches);
  else light(finding.frame, "chosen");
  light(finding.flag, "chosen");
  card.append(byId("decide"));
  showDecideButtons();
  showInList(card);
  bringIntoView(value?.mark ?? finding.frame ?? finding.flag);
}

function chooseValue(value) {
  const { paper } = value;
  showPaper(paper);
  clearChoice();
  inspect(value, true);
  showInList(value.row);
  bringIntoView(value.mark ?? byId(`${paper.id}-page${value.page}`));
}

/** A click on the page brings up the list that has most to say about the value. */
function chooseMarked(value) {
  const findings = value.findings;
  if (findings.length) return chooseFinding(findings[(findings.indexOf(choice.finding) + 1) % findings.length]);
  const { paper } = value;
  if (value.status === "unchecked" && paper.tab !== "values") showTab("unchecked");
  else if (paper.tab === "unchecked") showTab("values");
  chooseValue(value);
}

function chooseCheck(check) {
  showPaper(check.paper);
  clearChoice();
  showTab("checks");
  const value = check.values.find((each) => each.status !== "input") ?? check.values[0];
  if (value) inspect(value, !isNarrow.matches);
  choice.check = check;
  check.row.classList.remove("fed");
  for (const each of check.values) light(each.mark, "source", "direct");
  light(check.spot, "chosen");
  showInList(check.row);
  bringIntoView(check.spot ?? value?.mark);
}

function valueLink(value, kind) {
  const text = `${value.row.dataset.symbol || value.name.slice(0, 40)} = ${value.printed}${SIGNS[value.status]}`;
  return element("a", { className: `value ${value.status} ${kind}`, href: `#${value.row.id}`, title: `${value.name}: ${value.status}, ${value.place}` }, text);
}

function valueLinks(values, kind) {
  const links = (some) => some.map((value) => valueLink(value, kind));
  const rest = values.slice(MOST_LINKS);
  const more = element("button", { className: "link", onclick: () => more.replaceWith(...links(rest)) }, `and ${rest.length} more`);
  return [...links(values.slice(0, MOST_LINKS)), ...(rest.length ? [more] : [])];
}

function workingOf(value) {
  const detail = value.row.cells[4];
  const [steps, reason] = [".steps", ".reason"].map((part) => detail.querySelector(part)?.textContent);
  const [typeset, cell] = [detail.querySelector("template"), value.mark?.closest("td[title]")];
  const line = (label, text) => text && element("p", {}, element("b", {}, `${label}: `), text);
  return [
    line(value.status === "unchecked" ? "Not checked" : "Note", reason),
    steps !== "…" && typeset && element("div", { className: "scroll" }, typeset.content.cloneNode(true)),
    steps !== "…" && steps && element("p", { className: "working" }, steps),
    line("Recomputed", value.recomputed),
    ...all(`.withheld [data-about="${value.position}"]`, value.paper.section).map((held) => line("Not reported", held.textContent)),
    line("In the cell", cell?.title),
    value.status === "input" && element("p", {}, "An input: it is given, so there is nothing to recompute."),
  ].filter(Boolean);
}

function inspect(value, isShown) {
  choice.value = value;
  const { sources, fed, checks } = lightChain(value);
  const [direct, far] = [value.inputs, sources.filter((each) => each.status === "input" && !value.inputs.includes(each))];
  const checkLink = ({ row }) => element("a", { className: `check ${row.dataset.verdict === "fail" ? "bad" : ""}`, href: `#${row.id}` }, row.dataset.sentence);
  const findingLink = ({ card, row }) => element("a", { className: "check", href: `#${card.id}` }, `${row.Item}. ${row.Severity}: ${row.Rule}`);
  const chain = [
    ["Findings", value.findings.filter((each) => each !== choice.finding).map(findingLink)],
    ["From", valueLinks(direct, "source")],
    ["Checks", checks.map(checkLink)],
    ["Feeds", valueLinks(fed, "fed")],
    ["Rests on", valueLinks(far, "")],
  ].filter(([, links]) => links.length);
  byId("value-chain").replaceChildren(...chain.flatMap(([label, links]) => [element("dt", {}, label), element("dd", {}, ...links)]));
  byId("value-working").replaceChildren(...workingOf(value));
  byId("value-title").textContent = value.title;
  // The quotation that places a value in a Word file is in view already.
  byId("value-place").textContent = value.place.replace(/, at ".*/, "");
  byId("comment").value = remarkOf(value)?.comment ?? "";
  byId("inspector").hidden = !isShown;
  for (const id of ["value-chain", "value-working"]) byId(id).scrollTop = 0;
  showInspectorWork();
}

function follow(id) {
  const [, number, kind, at] = id.match(/^d(\d+)(?:-([a-z]+)(\d+))?$/) ?? [];
  const paper = PAPERS[number - 1];
  if (!paper) return;
  trail.push(currentChoice());
  if (!kind) return enter(paper);
  if (kind === "v" && paper.values[at]) return chooseValue(paper.values[at]);
  if (kind === "f" && paper.findings[at - 1]) return chooseFinding(paper.findings[at - 1]);
  if (kind === "c" && paper.checks[at]) return chooseCheck(paper.checks[at]);
  showPaper(paper);
  for (const spot of all(".spot.chosen, .pin.chosen", paper.package)) spot.classList.remove("chosen");
  light(byId(id), "chosen");
  bringIntoView(byId(id));
}

/** Where the work on a document is to go on. */
function enter(paper) {
  showPaper(paper);
  const next = paper?.findings.find(isOpen);
  if (next) chooseFinding(next);
  else if (paper && !paper.findings.length) showTab("summary");
}

const inPageOrder = (checks) => [...checks].sort((a, b) => a.row.rowIndex - b.row.rowIndex);

function step(by) {
  const { paper } = choice;
  if (!paper) return enter(PAPERS[0] ?? null);
  let [list, current, choose] = [paper.findings.filter((each) => !each.card.hidden || each === choice.finding), choice.finding, chooseFinding];
  if (paper.tab === "checks") [list, current, choose] = [inPageOrder(paper.checks), choice.check, chooseCheck];
  if (paper.tab === "values" || paper.tab === "unchecked") [list, current, choose] = [paper.listed, choice.value, chooseValue];
  const at = list.indexOf(current);
  const next = at < 0 ? list.at(by > 0 ? 0 : -1) : list[at + by];
  if (next) choose(next);
}
