// Navigation and the ledger. The address holds the step: #op=12&phase=3, and trace=N among findings.

/** @typedef {{trace: number, op: number, phase: number, claim: string}} Position `phase` is the index of a frame.
 * A reader sees only the frame's own number, which is the same in the address, in the text and in `rpcheck draw`. */

/** @type {Position | null} */
let at = null;
/** The story and the operation whose buttons are on the page. Buttons outlast a step, so that they keep the focus. */
const built = { trace: -1, op: -1 };
const numberField = /** @type {HTMLInputElement} */ (byId("number"));
const filterField = /** @type {HTMLInputElement} */ (byId("filter"));

/** @param {Story} story @param {number} op @returns {number} */
function lastPhase(story, op) {
  return (story.steps[op]?.frames.length ?? 1) - 1;
}

/** Where an operation opens: where the claim is checked, or else on its last phase, which has every node's change and the
 * check of the bound. @param {Story} story @param {number} op @param {string | null} claim @returns {number} */
function openingPhase(story, op, claim) {
  const ofClaim = claim ? frameOfClaim(story, op, claim) : -1;
  return ofClaim >= 0 ? ofClaim : lastPhase(story, op);
}

/** @returns {Position | null} */
function readAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  /** @type {(name: string, usual: number, low: number, high: number) => number} */
  const number = (name, usual, low, high) => {
    const value = Number.parseInt(address.get(name) ?? "", 10);
    return Math.max(low, Math.min(high, Number.isNaN(value) ? usual : value));
  };
  if (data.stories.length === 0 || (data.findings && !address.has("trace"))) return null;
  const trace = number("trace", 0, 0, data.stories.length - 1);
  const story = data.stories[trace];
  const claim = address.get("claim") ?? "";
  const landmark = story.marks.find(([, , about]) => about === claim) ?? story.marks[0];
  const op = number("op", landmark?.[1] ?? 1, 1, story.length);
  const opening = openingPhase(story, op, claim || (address.has("op") ? null : landmark?.[2]));
  const frames = story.steps[op]?.frames ?? [];
  const wanted = number("phase", frames[opening]?.phase ?? 0, 0, frames.at(-1)?.phase ?? 0);
  return { trace, op, phase: Math.max(0, frames.findIndex((frame) => frame.phase >= wanted)), claim };
}

/** Goes to a phase of an operation, or else to its last. @param {number} op @param {number} [phase] @returns {void} */
function go(op, phase) {
  if (!at) return;
  const witness = data.findings ? `trace=${at.trace}&claim=${encodeURIComponent(at.claim)}&` : "";
  const frame = data.stories[at.trace].steps[op]?.frames.at(phase ?? -1);
  history.replaceState(null, "", `#${witness}op=${op}&phase=${frame?.phase ?? 0}`);
  show();
}

/** Goes there, and brings what changed into view. @param {number} op @param {number} [phase] @returns {void} */
function stepTo(op, phase) {
  go(op, phase);
  revealChanges();
}

/** @param {Story} story @param {Landmark | undefined} landmark @returns {void} */
function goToLandmark(story, landmark) {
  if (landmark) go(landmark[1], openingPhase(story, landmark[1], landmark[2]));
}

/** The next drawn operation in a direction. @param {number} direction @returns {number | undefined} */
function neighbour(direction) {
  if (!at) return undefined;
  const { op } = at;
  const beyond = Object.keys(data.stories[at.trace].steps).map(Number).filter((other) => (other - op) * direction > 0);
  return beyond.at(direction > 0 ? 0 : -1);
}

/** @param {number} direction @returns {void} */
function moveByOperation(direction) {
  const other = neighbour(direction);
  if (other) stepTo(other);
}

/** @param {number} direction @returns {void} */
function moveByPhase(direction) {
  if (!at) return;
  const story = data.stories[at.trace];
  const other = neighbour(direction);
  if (story.steps[at.op]?.frames[at.phase + direction]) stepTo(at.op, at.phase + direction);
  else if (other) stepTo(other, direction > 0 ? 0 : lastPhase(story, other));
}

/** Each node's change in potential, and the line that adds them to the cost. @param {Working | undefined} working @returns {void} */
function showWorking(working) {
  byId("working").hidden = !working;
  byId("sum").hidden = !working;
  if (!working) return;
  byId("sum").textContent = working.sentence;
  byId("sum").classList.toggle("refuted", working.exceeds_bound);

  /** @type {(card: Card | null) => string} */
  const state = (card) => (card ? `r${card.rank} ${card.class} Φ${card.potential}` : "not in the heap");
  /** @type {(...cells: string[]) => HTMLElement} */
  const row = (...cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  const rows = working.nodes.map(({ before, after, change }) =>
    row((after ?? before)?.item ?? "", state(before), state(after), signed(change)));
  if (working.others) rows.push(row(`${working.others.count} more`, "", "", signed(working.others.change)));
  if (working.set_aside) rows.push(row("delayed cuts", "", "", signed(working.set_aside)));
  if (rows.length === 0) rows.push(html("tr", {}, html("td", { colspan: 3 }, "No node's potential changes."), html("td", {}, "0")));
  byId("changes").replaceChildren(...rows);
}

/** @param {[string, string][]} cells @returns {void} */
function showLedger(cells) {
  const filled = cells.filter(([, value]) => value !== "");
  byId("ledger").replaceChildren(...filled.map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", { "data-column": name }, value))));
}

/** @returns {HTMLElement | null} */
function currentPhaseButton() {
  return byId("phases").querySelector('[aria-current="true"]');
}

/** @returns {void} */
function focusPhase() {
  (currentPhaseButton() ?? byId("next")).focus({ preventScroll: true });
}

/** A phase's button, after a sign of the gap before it if there is one. @param {Frame} frame @param {() => void} action @returns {HTMLElement[]} */
function phaseButton(frame, action) {
  const fails = frame.checks.some(([, , , held]) => !held);
  const gap = frame.left_out > 0 ? [html("span", { class: "gap" }, `… ${frame.left_out} left out …`)] : [];
  return [...gap, button(frame.kind, action, { title: frame.title, class: fails ? "fails" : "" })];
}

/** @param {Story} story @param {Position} position @returns {void} */
function showControls(story, { trace, op, phase }) {
  const phases = byId("phases");
  const hadFocus = phases.contains(document.activeElement);
  if (built.trace !== trace) {
    byId("marks").replaceChildren("Go to", ...story.marks.map((landmark) => button(landmark[0], () => goToLandmark(story, landmark))));
    showLegend(data.legends[story.analysis]);
  }
  if (built.trace !== trace || built.op !== op) {
    phases.replaceChildren();
    story.steps[op]?.frames.forEach((frame, index) => phases.append(...phaseButton(frame, () => stepTo(op, index))));
  }
  Object.assign(built, { trace, op });

  byId("marks").querySelectorAll("button").forEach((element, index) => {
    const [, operation, claim] = story.marks[index];
    element.setAttribute("aria-current", String(operation === op && openingPhase(story, op, claim) === phase));
  });
  currentPhaseButton()?.removeAttribute("aria-current");
  phases.querySelectorAll("button")[phase]?.setAttribute("aria-current", "true");
  const { left, right } = phases.getBoundingClientRect();
  phases.scrollLeft += shiftToShow(boxes(phases, "[aria-current]").map((box) => [box.left, box.right]), left, right, 140);
  if (hadFocus) focusPhase();

  // A button that is really disabled would lose the focus.
  byId("previous-op").setAttribute("aria-disabled", String(!neighbour(-1)));
  byId("next-op").setAttribute("aria-disabled", String(!neighbour(1)));
  if (Number(numberField.value) !== op) numberField.value = String(op);
  numberField.max = String(story.length);
  byId("length").textContent = `of ${story.length}`;
}

/** @param {Position} position @returns {void} */
function showStep(position) {
  const { trace, op, phase, claim } = position;
  const story = data.stories[trace];
  const step = story.steps[op];
  byId("title").textContent = `${story.title}${claim ? ` for ${claim}` : ""}, under ${story.analysis}`;
  showControls(story, position);
  const frame = step?.frames[phase];
  const point = story.points.find(([operation]) => operation === op);
  byId("op-text").textContent = step?.text ?? point?.[2] ?? `operation ${op}`;
  byId("phase-number").textContent = frame ? `Phase ${frame.phase}:` : "";
  byId("phase-title").textContent = frame?.title ?? "";
  byId("potential-now").textContent = frame ? `The potential is now ${frame.potential}.` : "";
  showWorking(step?.working);
  showChecks(story, frame?.checks ?? [], claim);
  showFailures(story, position);
  showGaps(story, op);
  byId("no-checks").hidden = !frame || frame.checks.length > 0;
  if (step && frame) {
    showLedger(data.columns.map((name, index) => [name, step.row[index]]));
    drawForest(story, frame);
  } else {
    showLedger(["line", "op", "cost", "potential", "amortized", "bound"].map((name, index) => [name, String(point?.[index + 1] ?? "")]));
    byId("forest").replaceChildren();
  }
  drawChart(story, op);
}

/** @returns {void} */
function show() {
  at = readAddress();
  byId("viewer").hidden = !at;
  byId("findings").hidden = Boolean(at);
  byId("back").hidden = !at || !data.findings;
  if (at) showStep(at);
  else if (data.findings) showFindings(data.findings);
}

/** @returns {void} */
function switchTheme() {
  document.documentElement.classList.toggle("dark");
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
prefersDark.onchange = () => document.documentElement.classList.toggle("dark", prefersDark.matches);
if (prefersDark.matches) switchTheme();

addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) return;
  const story = at && data.stories[at.trace];
  const move = event.shiftKey ? moveByOperation : moveByPhase;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = story ? {
    ArrowRight: () => move(1), ArrowLeft: () => move(-1), j: () => moveByOperation(1), k: () => moveByOperation(-1),
    Home: () => go(1), End: () => go(story.length), t: switchTheme,
    w: () => goToLandmark(story, story.marks.find(([, , , isWorst]) => isWorst) ?? story.marks[0]),
  } : { t: switchTheme };
  if (actions[event.key]) event.preventDefault();
  actions[event.key]?.();
});
addEventListener("hashchange", () => { show(); scrollTo(0, 0); });
addEventListener("resize", show);
byId("theme").addEventListener("click", switchTheme);
byId("previous-op").addEventListener("click", () => moveByOperation(-1));
byId("previous").addEventListener("click", () => moveByPhase(-1));
byId("next").addEventListener("click", () => moveByPhase(1));
byId("next-op").addEventListener("click", () => moveByOperation(1));
byId("chart").addEventListener("click", (event) => at && go(clickedOperation(data.stories[at.trace], event)));
// Waiting for "change" would redraw the page in the middle of the click that leaves the field, and lose that click.
numberField.addEventListener("input", () => numberField.valueAsNumber >= 1 && go(numberField.valueAsNumber));
// In the field the arrow keys move the caret. Enter leaves it, so that they step again.
numberField.addEventListener("keydown", (event) => event.key === "Enter" && focusPhase());
numberField.addEventListener("blur", () => { numberField.value = String(at?.op ?? ""); });
filterField.addEventListener("input", show);
show();
