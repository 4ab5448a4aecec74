// The reviewer's work: kept in the browser as it is done, and saved to and loaded from a file.
// config/reviews.py reads that file by the same rules.

const STORE = `${DATA.format} ${DATA.version}: `;
const MOST_UNDONE = 100;
const LARGEST_FILE = 50e6;

/** By SHA-256, so that the work follows a document into any report, wherever that is kept. */
const works = new Map();
const undoable = [];
let hasUnkeptWork = false;

const workOf = (paper) => works.get(paper.sha256);
const decisionOf = (finding) => workOf(finding.paper).findings.get(finding.fingerprint);
const remarkOf = (value) => workOf(value.paper).values.get(value.key);
const isTicked = (value) => value.status === "unchecked" && Boolean(remarkOf(value)?.checked);
const isOpen = (finding) => !finding.waived && !decisionOf(finding);
const isBlank = (saved) => !(saved.findings.length || saved.values.length || saved.notes.length);

function adopt({ sha256, findings = [], values = [], notes = [] }) {
  works.set(sha256, {
    findings: new Map(findings.map((each) => [each.fingerprint, { reason: "", wording: "", message: "", place: "", ...each }])),
    values: new Map(values.map((each) => [each.key, { checked: false, comment: "", name: "", place: "", ...each }])),
    notes: notes.map((each) => ({ place: "", page: null, point: null, ...each })),
  });
}

function savedForm(paper) {
  const { findings, values, notes } = workOf(paper);
  return {
    path: paper.path,
    sha256: paper.sha256,
    order: paper.findings.map((finding) => finding.fingerprint),
    findings: [...findings.values()],
    values: [...values.values()].filter((each) => each.checked || each.comment),
    notes: notes.filter((each) => each.comment),
  };
}

function wholeReview(papers = PAPERS) {
  const documents = [...new Map(papers.map((paper) => [paper.sha256, savedForm(paper)])).values()];
  return { format: DATA.format, version: DATA.version, reviewer: printable(byId("reviewer").value), documents };
}

const isText = (given) => typeof given === "string";
const isCoordinate = (given) => typeof given === "number" && given >= 0 && given <= 1e6;
const TEXT = [isText, "text"];
const listOf = (form) => [Array.isArray, "a list", form];
const FORM = {
  required: { format: TEXT, version: [Number.isInteger, "a whole number"], documents: listOf({
    required: { path: TEXT, sha256: TEXT },
    optional: {
      order: [(given) => Array.isArray(given) && given.every(isText), "a list of texts"],
      findings: listOf({
        required: { fingerprint: TEXT, decision: [(given) => ["accepted", "dismissed"].includes(given), "'accepted' or 'dismissed'"] },
        optional: { reason: TEXT, wording: TEXT, rule: TEXT, message: TEXT, place: TEXT },
      }),
      values: listOf({
        required: { key: TEXT },
        optional: { checked: [(given) => typeof given === "boolean", "true or false"], comment: TEXT, name: TEXT, place: TEXT },
      }),
      notes: listOf({
        required: { comment: TEXT },
        optional: {
          place: TEXT,
          page: [(given) => given === null || (Number.isInteger(given) && given >= 1), "a whole number from 1 up"],
          point: [(given) => given === null || (Array.isArray(given) && given.length === 2 && given.every(isCoordinate)), "two numbers"],
        },
      }),
    },
  }) },
  optional: { reviewer: TEXT },
};

function holdToForm(given, { required, optional }, path) {
  const refuse = (where, why) => { throw new Error([where.join("."), why].filter(Boolean).join(": ")); };
  if (typeof given !== "object" || given === null || Array.isArray(given)) refuse(path, "should be an object");
  const known = new Map(Object.entries({ ...required, ...optional }));
  for (const [key, part] of Object.entries(given)) {
    if (!known.has(key)) refuse(path, `unknown key '${key}'`);
    const [fits, what, form] = known.get(key);
    if (!fits(part)) refuse([...path, key], `should be ${what}`);
    if (form) part.forEach((each, at) => holdToForm(each, form, [...path, key, at + 1]));
  }
  for (const key of Object.keys(required)) if (!(key in given)) refuse([...path, key], "is missing");
  if (given.decision === "dismissed" && !given.reason?.trim()) refuse(path, "a dismissed finding needs a reason");
}

function parseReview(text) {
  let review;
  try {
    review = JSON.parse(text);
  } catch {
    throw new Error("is not a saved review, or is damaged: it is not valid JSON");
  }
  if (review?.format !== DATA.format) throw new Error("is not a saved review");
  if (!Number.isInteger(review.version) || review.version < 1) throw new Error("version: should be a whole number from 1 up");
  if (review.version !== DATA.version) {
    throw new Error(`version: this page reads format ${DATA.version}, not ${review.version}; upgrade calc-audit and write the report again`);
  }
  holdToForm(review, FORM, []);
  return review;
}

function keep(papers) {
  try {
    for (const paper of papers) {
      const review = wholeReview([paper]);
      if (isBlank(review.documents[0])) localStorage.removeItem(STORE + paper.sha256);
      else localStorage.setItem(STORE + paper.sha256, JSON.stringify(review));
    }
  } catch {
    if (!hasUnkeptWork) tell("This browser cannot keep your work. Use Save review before you close the page.", { problem: true });
    hasUnkeptWork = true;
  }
}

function recall(paper) {
  adopt({ sha256: paper.sha256 });
  try {
    const review = parseReview(localStorage.getItem(STORE + paper.sha256));
    adopt(review.documents[0]);
    byId("reviewer").value = review.reviewer || byId("reviewer").value;
  } catch {
    // Nothing was kept. If nothing can be, `keep` says so at the first change.
  }
}

/** Changes of one `run`, such as the letters typed into a box, are undone together. */
function change(papers, work, run = null) {
  if (run === null || undoable.at(-1)?.run !== run) {
    undoable.push({ papers, run, chosen: currentChoice(), before: JSON.stringify(papers.map(savedForm)) });
    if (undoable.length > MOST_UNDONE) undoable.shift();
  }
  work();
  keep(papers);
  showWork(papers);
}

function undo() {
  const last = undoable.pop();
  if (!last) return tell("There is nothing to undo.");
  JSON.parse(last.before).forEach(adopt);
  keep(last.papers);
  showWork(last.papers);
  returnTo(last.chosen);
}

/** It takes the place of the work on each document that it has work for. */
function takeReview(review, name) {
  const own = (saved) => PAPERS.filter((paper) => paper.sha256 === saved.sha256);
  const fitting = review.documents.filter((saved) => own(saved).length);
  const others = review.documents.filter((saved) => !own(saved).length);
  if (!fitting.length) {
    const revised = others.find((saved) => PAPERS.some((paper) => baseName(paper.path) === baseName(saved.path)));
    throw new Error(revised ? `is a review of another version of ${revised.path}: the SHA-256 differs` : "holds no review of this package");
  }
  const worked = fitting.filter((saved) => !isBlank({ findings: [], values: [], notes: [], ...saved }));
  byId("reviewer").value = review.reviewer || byId("reviewer").value;
  change(worked.flatMap(own), () => worked.forEach(adopt));
  returnTo(currentChoice());
  const left = others.length ? ` Left out, since this report does not have them as they were: ${others.map((saved) => saved.path).join(", ")}.` : "";
  tell(`Loaded ${name}.${left}`, { label: "Undo", action: undo, stays: others.length > 0 });
}

async function loadFile(file) {
  try {
    if (file.size > LARGEST_FILE) throw new Error("is not a saved review");
    takeReview(parseReview(await file.text()), file.name);
  } catch (error) {
    tell(`${file.name}: ${error.message}. Nothing was changed.`, { problem: true });
  }
}

/** A review that was written into the page must not wipe out later work each time that the page is opened. */
function startWork() {
  PAPERS.forEach(recall);
  byId("reviewer").value ||= DATA.review?.reviewer ?? "";
  const gist = (paper) => JSON.stringify([reviewSummary(paper), sheetRows(paper), waiverEntries(paper)]);
  let differs = false;
  for (const saved of DATA.review?.documents ?? []) {
    const paper = PAPERS.find((each) => each.sha256 === saved.sha256);
    const [kept, before] = [savedForm(paper), gist(paper)];
    adopt(saved);
    if (isBlank(kept)) continue;
    differs ||= gist(paper) !== before;
    adopt(kept);
  }
  if (differs) {
    const action = () => takeReview(DATA.review, "the review that came with this page");
    tell("The work kept in this browser is shown. The review that came with this page differs from it.", { label: "Use that one", action, stays: true });
  }
}

addEventListener("storage", (event) => {
  const papers = PAPERS.filter((paper) => event.key === STORE + paper.sha256);
  if (!papers.length) return;
  // Undoing would now take back the other tab's work as well.
  undoable.length = 0;
  papers.forEach(recall);
  showWork(papers);
  returnTo(currentChoice());
});
addEventListener("beforeunload", (event) => hasUnkeptWork && event.preventDefault());
