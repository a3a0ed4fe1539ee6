// Navigation, the ledger and the findings. The address holds the step: #op=12&phase=3, and trace=N among findings.

/** @typedef {{trace: number, op: number, phase: number, claim: string}} Position */

/** @type {Position | null} */
let at = null;
const numberField = /** @type {HTMLInputElement} */ (byId("number"));
const filterField = /** @type {HTMLInputElement} */ (byId("filter"));

/** @param {Story} story @param {number} op @returns {number} */
function lastPhase(story, op) {
  return (story.steps[op]?.frames.length ?? 1) - 1;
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
  const op = number("op", story.marks[0]?.[1] ?? 1, 1, story.length);
  // An operation opens on its last phase, which has every node's change and the check of the bound.
  const last = lastPhase(story, op);
  return { trace, op, phase: number("phase", last, 0, last), claim: address.get("claim") ?? "" };
}

/** Goes to a phase of an operation, or else to its last. @param {number} op @param {number} [phase] @returns {void} */
function go(op, phase) {
  if (!at) return;
  const witness = data.findings ? `trace=${at.trace}&claim=${encodeURIComponent(at.claim)}&` : "";
  history.replaceState(null, "", `#${witness}op=${op}&phase=${phase ?? lastPhase(data.stories[at.trace], op)}`);
  show();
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
  if (other) go(other);
}

/** @param {number} direction @returns {void} */
function moveByPhase(direction) {
  if (!at) return;
  const story = data.stories[at.trace];
  const other = neighbour(direction);
  if (story.steps[at.op]?.frames[at.phase + direction]) go(at.op, at.phase + direction);
  else if (other) go(other, direction > 0 ? 0 : lastPhase(story, other));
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

/** Checks with the same two sides are one row. @param {Story} story @param {Check[]} checks @param {string} first @returns {void} */
function showChecks(story, checks, first) {
  const claims = data.claims[story.analysis];
  /** @type {Map<string, {check: Check, times: number}>} */
  const rows = new Map();
  for (const check of checks) rows.set(String(check), { check, times: (rows.get(String(check))?.times ?? 0) + 1 });
  /** @type {(row: {check: Check}) => number} */
  const urgency = ({ check: [claim, , , held] }) => (!held ? 0 : claims[claim][0] === first ? 1 : claims[claim][0].endsWith(".amortized") ? 2 : 3);
  byId("checks").replaceChildren(...[...rows.values()].sort((a, b) => urgency(a) - urgency(b)).map(({ check: [claim, left, right, held], times }) => {
    const [id, bound, says] = claims[claim];
    const formula = /[a-z]/.test(bound) ? html("div", { class: "muted" }, bound.replace("= ", "")) : "";
    return html("tr", { title: says, "data-claim": id },
      html("td", {}, id + (times > 1 ? ` ×${times}` : ""), formula), html("td", {}, String(left)),
      html("td", {}, bound.startsWith("=") ? "=" : "≤"), html("td", {}, String(right)),
      html("td", { class: held ? "held" : "refuted" }, held ? "holds" : "fails"));
  }));
}

/** @param {Position} position @returns {void} */
function showStep({ trace, op, phase, claim }) {
  const story = data.stories[trace];
  const step = story.steps[op];
  byId("title").textContent = `${story.title}${claim ? ` for ${claim}` : ""}, under ${story.analysis}`;
  numberField.value = String(op);
  numberField.max = String(story.length);
  byId("length").textContent = `of ${story.length}`;
  byId("marks").replaceChildren("Go to", ...story.marks.map(([why, operation]) => button(why, () => go(operation))));
  byId("previous-op").toggleAttribute("disabled", !neighbour(-1));
  byId("next-op").toggleAttribute("disabled", !neighbour(1));
  byId("phases").replaceChildren(...(step?.frames ?? []).map((frame, index) =>
    button(frame.kind, () => go(op, index), { title: frame.title, "aria-current": index === phase })));
  const frame = step?.frames[phase];
  const point = story.points.find(([operation]) => operation === op);
  byId("op-text").textContent = step?.text ?? point?.[2] ?? `operation ${op}`;
  byId("phase-title").textContent = frame?.title ?? "";
  byId("potential-now").textContent = frame ? `The potential is now ${frame.potential}.` : "";
  showWorking(step?.working);
  showChecks(story, frame?.checks ?? [], claim);
  byId("check-table").hidden = !frame?.checks.length;
  byId("no-checks").hidden = !frame || frame.checks.length > 0;
  if (step && frame) {
    showLedger(data.columns.map((name, index) => [name, step.row[index]]));
    drawForest(story, frame);
  } else {
    showLedger(["line", "op", "cost", "potential", "amortized", "bound"].map((name, index) => [name, String(point?.[index + 1] ?? "")]));
    const command = data.findings ? "rpcheck witness CLAIM -a ANALYSIS | rpcheck report -" : "rpcheck report FILE";
    byId("forest").replaceChildren(html("p", {}, "This file has no picture of this operation. The arrows go to the nearest ones; ",
      html("code", {}, `${command} --at ${op} …`), " makes a page that has it."));
  }
  drawChart(story, op);
}

/** @param {Finding} claim @returns {HTMLElement} */
function findingRow(claim) {
  const known = claim.verdict === "refuted" && claim.expected === "refuted";
  let colour = known ? "known" : claim.verdict;
  if (claim.standing.includes("undecided")) colour = "undecided";
  if (claim.standing === "by construction") colour = "muted";
  const witness = claim.story === null
    ? html("span", { class: "muted", title: claim.workload ?? "" }, claim.workload ? "generated trace" : "")
    : html("a", { href: `#trace=${claim.story}&claim=${encodeURIComponent(claim.id)}` }, "step through");
  const reasons = claim.reasons.map((reason) => html("div", {}, reason));
  return html("tr", { "data-claim": `${claim.analysis} ${claim.id}` },
    html("td", { title: claim.paper }, claim.id, html("div", { class: "muted" }, claim.says), ...reasons),
    ...[claim.bound, claim.proved ?? "", claim.worst, String(claim.slack ?? "")].map((cell) => html("td", {}, cell)),
    html("td", { class: colour }, claim.standing + (known ? " (known)" : "")), html("td", {}, witness));
}

/** The claims of one section, under a heading for each analysis. @param {string} section @param {Finding[]} claims @returns {HTMLElement[]} */
function sectionRows(section, claims) {
  const analyses = [...new Set(claims.map((claim) => claim.analysis))];
  return analyses.flatMap((analysis) => [
    html("tr", {}, html("th", { colspan: 7 }, `${section}: ${analysis}`)),
    ...claims.filter((claim) => claim.analysis === analysis).map(findingRow)]);
}

/** @param {NonNullable<Data["findings"]>} findings @returns {void} */
function showFindings({ claims, closing, complete, overview, sections }) {
  byId("title").textContent = "findings";
  byId("overview").replaceChildren(...overview.flatMap(({ heading, rows }) => [
    html("h2", {}, heading),
    html("ul", {}, ...rows.map(([title, count, standings]) => html("li", {}, `${title}: ${count} (${standings})`)))]));
  byId("closing").replaceChildren(complete ? "" : html("span", { class: "incomplete" }, "Incomplete: the run was cut short. "), closing);
  const words = filterField.value.toLowerCase().split(/[\s,]+/);
  const shown = claims.filter((claim) => {
    const text = `${claim.analysis} ${claim.id} ${claim.kind ?? ""} ${claim.standing}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const rows = sections.flatMap((section) => sectionRows(section, shown.filter((claim) => claim.section === section)));
  byId("claim-rows").replaceChildren(...rows);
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
  const { style } = document.documentElement;
  const dark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = dark ? "light" : "dark";
}

addEventListener("keydown", (event) => {
  if (event.target instanceof HTMLInputElement || event.ctrlKey || event.metaKey || event.altKey) return;
  const story = at && data.stories[at.trace];
  const move = event.shiftKey ? moveByOperation : moveByPhase;
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = story ? {
    ArrowRight: () => move(1), ArrowLeft: () => move(-1), j: () => moveByOperation(1), k: () => moveByOperation(-1),
    Home: () => go(1), End: () => go(story.length), w: () => go(story.marks[0]?.[1] ?? 1), t: switchTheme,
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
numberField.addEventListener("change", () => go(Number(numberField.value)));
filterField.addEventListener("input", show);
show();
