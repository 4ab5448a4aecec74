// The page as objects, and the few ways in which the script adds to it. Text only ever goes in as text.

const DATA = JSON.parse(document.getElementById("data").textContent);
const root = document.documentElement;
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
const baseName = (path) => path.split("/").pop();

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** As `printable` in streams.py: one line, without any character that could act on whatever shows it. */
const printable = (text) =>
  text.trim().replace(/\s+/g, " ").replace(/[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffe\uffff\p{Cs}]/gu, "\ufffd");
const tidied = (text) => text.split("\n").map(printable).filter(Boolean).join("\n");

class Value {
  constructor(paper, position, row) {
    Object.assign(this, { paper, position, row, key: paper.keys[position], status: row.dataset.status, users: [] });
  }
  get mark() { return byId(`${this.paper.id}-m${this.position}`); }
  get inputs() { return [...new Set(this.paper.inputs[this.position])].map((at) => this.paper.values[at]); }
  get findings() { return this.paper.findings.filter((finding) => finding.subject === this.position); }
  get page() { return this.paper.pages[this.position]; }
  get name() { return this.row.cells[1].textContent; }
  get printed() { return this.row.cells[2].textContent; }
  get recomputed() { return this.row.cells[3].textContent; }
  get place() { return this.row.cells[5].textContent; }
  get title() { return [this.name, this.printed].filter(Boolean).join(" = "); }
}

/** One document of the report. */
class Paper {
  constructor(data, index) {
    const id = `d${index + 1}`;
    Object.assign(this, data, { id, index, section: byId(id), tab: "findings" });
    this.package = this.section.querySelector(".package");
    this.values = all(".ledger tr[id]", this.section).map((row, position) => new Value(this, position, row));
    for (const value of this.values) for (const input of value.inputs) input.users.push(value);
    this.byKey = new Map(this.values.map((value) => [value.key, value]));
    this.unchecked = this.values.filter((value) => value.status === "unchecked");
    this.findings = data.findings.map((finding) => {
      const [card, flag, frame] = [..."fgb"].map((kind) => byId(`${id}-${kind}${finding.row.Item}`));
      return { ...finding, paper: this, card, flag, frame };
    });
    this.checks = data.checks.map((positions, at) => {
      const row = byId(`${id}-c${at}`);
      return { paper: this, row, spot: byId(row.dataset.spot), values: positions.map((p) => this.values[p]) };
    });
  }
  pane(name) { return this.section.querySelector(`[data-pane="${name}"]`); }
}

const PAPERS = DATA.documents.map((data, index) => new Paper(data, index));

let noticeTimer;
/** A problem, or an offer, stays until it is closed. */
function tell(text, { problem = false, label = "", action = null, stays = problem } = {}) {
  const notice = byId("notice");
  const button = notice.querySelector(".action");
  notice.hidden = false;
  notice.style.top = `${byId("bar").offsetHeight + 4}px`;
  notice.classList.toggle("problem", problem);
  notice.querySelector("p").textContent = text;
  Object.assign(button, { hidden: !action, textContent: label, onclick: () => ((notice.hidden = true), action()) });
  clearTimeout(noticeTimer);
  if (!stays) noticeTimer = setTimeout(() => (notice.hidden = true), 3000 + 60 * text.length);
}
