// The claims of an operation: those that fail stand beside the banner, and most that hold are folded away.

/** The frame that shows a claim: the first in which it fails, or else the first with its largest value, or else -1.
 * @param {Story} story @param {number} op @param {string} id @returns {number} */
function frameOfClaim(story, op, id) {
  const claims = data.claims[story.analysis];
  const weights = (story.steps[op]?.frames ?? []).map((frame) =>
    Math.max(...frame.checks.filter(([claim]) => claims[claim].id === id).map(([, left, , held]) => (held ? left : Infinity))));
  const most = weights.reduce((one, other) => Math.max(one, other), -Infinity);
  return most === -Infinity ? -1 : weights.indexOf(most);
}

/** Each claim that fails anywhere in the operation, once. @param {Story} story @param {Position} position @returns {void} */
function showFailures(story, { op, phase }) {
  const frames = story.steps[op]?.frames ?? [];
  /** @type {Map<number, {check: Check, where: number}>} */
  const failures = new Map();
  frames.forEach((frame, where) => {
    for (const check of frame.checks.filter(([, , , held]) => !held)) {
      // The phase on show goes before earlier ones.
      const known = failures.get(check[0]);
      if (!known || (where === phase && known.where !== phase)) failures.set(check[0], { check, where });
    }
  });
  byId("failures").replaceChildren(...[...failures.values()].map(({ check: [claim, left, right], where }) => {
    const { id, says, measured, is_equation, is_known } = data.claims[story.analysis][claim];
    const place = where === phase ? "in this phase" : button(`in phase ${frames[where].phase}`, () => { go(op, where); focusPhase(); });
    const sides = `: ${measured} came to ${left}, where the claim is ${is_equation ? "exactly" : "at most"} ${right}.`;
    return html("li", { "data-claim": id },
      html("span", { class: "refuted" }, `${id} fails`), " ", place, sides,
      is_known ? " The analysis expects this claim to fail." : "", html("div", {}, says));
  }));
}

/** @param {Story} story @param {Check} check @param {number} times @returns {HTMLElement} */
function checkRow(story, [claim, left, right, held], times) {
  const { id, says, formula, is_equation } = data.claims[story.analysis][claim];
  const inTerms = formula ? html("div", { class: "muted" }, formula) : "";
  return html("tr", { title: says, "data-claim": id },
    html("td", {}, id + (times > 1 ? ` ×${times}` : ""), inTerms), html("td", {}, String(left)),
    html("td", {}, is_equation ? "=" : "≤"), html("td", {}, String(right)),
    html("td", { class: held ? "held" : "refuted" }, held ? "holds" : "fails"));
}

/** Only failures, bounds on operations and the claim `wanted` stay in view. Checks with the same two sides are one row.
 * @param {Story} story @param {Check[]} checks @param {string} wanted @returns {void} */
function showChecks(story, checks, wanted) {
  const claims = data.claims[story.analysis];
  /** @type {Map<string, {check: Check, times: number}>} */
  const distinct = new Map();
  for (const check of checks) distinct.set(String(check), { check, times: (distinct.get(String(check))?.times ?? 0) + 1 });
  /** @type {(check: Check) => boolean} */
  const matters = ([claim, , , held]) => !held || claims[claim].id === wanted || claims[claim].is_bound;
  const failuresFirst = [...distinct.values()].sort((a, b) => Number(a.check[3]) - Number(b.check[3]));
  /** @type {(inView: boolean) => HTMLElement[]} */
  const rows = (inView) => failuresFirst.filter(({ check }) => matters(check) === inView).map(({ check, times }) => checkRow(story, check, times));
  const [main, folded] = [rows(true), rows(false)];
  byId("main-checks").replaceChildren(...main);
  byId("check-table").hidden = main.length === 0;
  byId("held-checks").replaceChildren(...folded);
  byId("held-count").textContent = folded.length === 1 ? "1 check that holds" : `${folded.length} checks that hold`;
  byId("held").hidden = folded.length === 0;
}
