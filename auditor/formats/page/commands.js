// The buttons and the keys, and the start.

const TABS = all(".tabs button", PAPERS[0]?.section ?? document).map((tab) => tab.dataset.tab);

/** Opens a list where the work in it is to go on. */
function goToTab(name) {
  const { paper, finding, value } = choice;
  byId("notice").hidden ||= !byId("notice").matches(".problem");
  showTab(name);
  if (name === "findings" && paper.findings.length) chooseFinding(finding ?? paper.findings.find(isOpen) ?? paper.findings[0]);
  if (name === "values" && value) chooseValue(value);
  if (name === "unchecked" && paper.unchecked.length) chooseValue(paper.unchecked.find((each) => !isTicked(each)) ?? paper.unchecked[0]);
}

function comment() {
  if (!choice.value) return addNote();
  byId("inspector").hidden = false;
  byId("comment").focus();
}

function leave() {
  const isTyping = document.activeElement.matches("input, textarea, select");
  closeForms();
  if (root.matches(".pinning")) return setPinning(false);
  if (!isTyping && !byId("notice").hidden) return COMMANDS.hush();
  if (!isTyping) return COMMANDS.close();
  document.activeElement.blur();
  (choice.finding?.card ?? choice.value?.row)?.focus({ preventScroll: true });
}

const inPaper = (command) => () => choice.paper && command();
const onFinding = (command) => () => choice.finding && choice.paper.tab === "findings" && command();
const COMMANDS = {
  sheet: giveSheet,
  waivers: giveWaivers,
  save: giveReview,
  load: () => byId("file").click(),
  print: () => print(),
  help: () => byId("help").showModal(),
  hush: () => (byId("notice").hidden = true),
  close: () => (byId("inspector").hidden = true),
  accept: onFinding(() => decide("accepted")),
  dismiss: onFinding(askForReason),
  reword: onFinding(() => openForm("rewording", decisionOf(choice.finding)?.wording || choice.finding.row.Comment)),
  restore: onFinding(() => openForm("rewording", choice.finding.row.Comment)),
  reopen: onFinding(reopen),
  cancel: onFinding(() => chooseFinding(choice.finding)),
  note: () => addNote(),
  pin: () => setPinning(!root.matches(".pinning")),
  larger: inPaper(() => zoomByHand(1)),
  smaller: inPaper(() => zoomByHand(-1)),
};
const KEYS = new Map(Object.entries({
  j: () => step(1),
  n: () => step(1),
  k: () => step(-1),
  p: () => step(-1),
  a: COMMANDS.accept,
  d: COMMANDS.dismiss,
  r: COMMANDS.reword,
  o: COMMANDS.reopen,
  x: tick,
  c: inPaper(comment),
  z: undo,
  b: () => trail.length && returnTo(trail.pop()),
  "/": inPaper(() => (showTab("values"), choice.paper.section.querySelector(".search input")?.select())),
  "[": () => PAPERS.length > 1 && enter(PAPERS[(choice.paper?.index ?? 0) - 1] ?? null),
  "]": () => PAPERS.length > 1 && enter(PAPERS[(choice.paper?.index ?? -1) + 1] ?? null),
  "+": COMMANDS.larger,
  "=": COMMANDS.larger,
  "-": COMMANDS.smaller,
  "?": COMMANDS.help,
  ...Object.fromEntries(TABS.map((name, at) => [at + 1, inPaper(() => goToTab(name))])),
}));

function commandOf(event) {
  const { target } = event;
  const key = event.key?.toLowerCase();
  const isTyping = target.matches('textarea, select, input:not([type="checkbox"])');
  // Many keyboards give brackets with AltGr, which Windows reports as Ctrl and Alt.
  const isPlain = event.getModifierState?.("AltGraph") || !(event.ctrlKey || event.metaKey || event.altKey);
  if (byId("help").open || event.isComposing) return null;
  if (key === "escape") return leave;
  if (!isPlain && key === "s") return giveReview;
  if (!isPlain && key === "enter") return target.form ? () => target.form.requestSubmit() : leave;
  if (key === "enter" && target.matches(".search input")) return () => step(1);
  if (isTyping) return null;
  if (!isPlain) return key === "z" && !event.shiftKey ? undo : null;
  if (target.matches(".finding, .panel tr") && ["arrowdown", "arrowup"].includes(key)) return () => step(key === "arrowdown" ? 1 : -1);
  // A key that is held down must not decide or tick what nobody has looked at.
  return event.repeat && "ax".includes(key) ? null : KEYS.get(key);
}

addEventListener("keydown", (event) => {
  const command = commandOf(event);
  if (!command) return;
  event.preventDefault();
  command();
});

function openNote(id) {
  showTab("comments");
  byId(id).querySelector("textarea").focus();
}

addEventListener("click", (event) => {
  const { target } = event;
  const { paper } = choice;
  const [button, link, row] = ["[data-do], [data-tab]", "a[href^='#']", ".finding, .panel tr[id]"].map((kind) => target.closest(kind));
  const id = link?.getAttribute("href").slice(1);
  if (link) event.preventDefault();
  if (button) return button.dataset.do ? COMMANDS[button.dataset.do]() : goToTab(button.dataset.tab);
  if (root.matches(".pinning") && target.closest(".package")) return pinAt(event);
  if (link?.matches(".mark")) return chooseMarked(paper.values[id.split("-v")[1]]);
  if (link?.matches(".pin")) return openNote(id);
  if (link) return follow(id);
  if (row && !row.matches(".chosen")) follow(row.id);
});

addEventListener("input", ({ target }) => {
  if (target.closest(".filters")) filterFindings(choice.paper);
  else if (target.closest(".search")) listValues(choice.paper);
  else if (target.id === "comment") remark(choice.value, { comment: tidied(target.value) }, choice.value);
  else if (target.id === "documents") enter(PAPERS[target.value] ?? null);
  else if (target.closest("#tick")) tick();
  else if (target.id === "reviewer") keep(PAPERS), showWork(PAPERS);
});

addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method === "dialog") return;
  event.preventDefault();
  if (form.id === "dismissal") decide("dismissed", { reason: printable(form.elements.reason.value) });
  if (form.id === "rewording") {
    const wording = tidied(form.elements.wording.value);
    decide("accepted", { wording: wording === choice.finding.row.Comment ? "" : wording });
  }
});

byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length) await loadFile(target.files[0]);
  target.value = "";
});

startWork();
showWork(PAPERS);
enter(byId("documents") ? null : PAPERS[0]);
follow(location.hash.slice(1));
