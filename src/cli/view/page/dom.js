// The page's data, and the only ways in which elements are made: text never becomes markup.

/**
 * @typedef {{item: string, key: string, rank: number, class: string, paint: string, fresh: boolean,
 *   potential: number | null, change?: number}} Card `change` is the change in potential since the operation began.
 * @typedef {{before: Card | null, after: Card | null, change: number}} NodeChange
 * @typedef {{nodes: NodeChange[], others: {count: number, change: number} | null, set_aside: number,
 *   sentence: string, exceeds_bound: boolean}} Working
 * @typedef {[heap: string, places: number[]]} Tree Six numbers a place: card, x, y, above, edge, outline.
 *   The outline is 0 for none, 2 for the node that the phase is about, and else 1.
 * @typedef {[claim: number, left: number, right: number, held: boolean]} Check
 * @typedef {{phase: number, kind: string, title: string, potential: number, trees: Tree[], hidden: number, checks: Check[],
 *   left_out: number}} Frame `phase` is 0 before the operation. `left_out` counts the phases just before it that are not drawn.
 * @typedef {{text: string, row: string[], working: Working, frames: Frame[], is_wanted: boolean}} Step
 * @typedef {[operation: number, line: number, op: string, cost: number, potential: number, amortized: number,
 *   bound: number | null]} Point
 * @typedef {[why: string, operation: number, claim: string | null, isWorst: boolean]} Landmark
 * @typedef {{title: string, analysis: string, command: string, needs_pipe: boolean, length: number, marks: Landmark[], points: Point[],
 *   cards: (Card | string)[], steps: Record<number, Step | undefined>}} Story
 * @typedef {{analysis: string, id: string, says: string, paper: string, bound: string, verdict: string,
 *   expected: string, worst: string, story: number | null, proved: string | null, slack: number | null,
 *   workload: string | null, kind: string | null, standing: string, style: string, section: string, reasons: string[],
 *   other_value: string | null}} Finding `other_value` is the claim's value in its story, if that is not the worst seen.
 * @typedef {{id: string, says: string, measured: string, formula: string | null, is_equation: boolean, is_bound: boolean,
 *   is_known: boolean}} Claim
 * @typedef {{heading: string, rows: [title: string, count: string, standings: string][]}} Part
 * @typedef {{trees: string, potential: string, tags: {name: string, paint: string | null, definition: string}[],
 *   classes: {name: string, paints: string[], definition: string, weight: string}[]}} Legend
 * @typedef {{columns: string[], claims: Record<string, Claim[]>,
 *   legends: Record<string, Legend>, stories: Story[],
 *   findings: {complete: boolean, closing: string, overview: Part[], sections: string[], claims: Finding[]} | null}} Data
 * @typedef {Record<string, string | number | boolean>} Attributes
 */

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");

/** @template {Element} E @param {E} element @param {Attributes} attributes @param {(Node | string)[]} children @returns {E} */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children @returns {HTMLElement} */
function html(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} attributes @param {...(Node | string)} children @returns {SVGElement} */
function svg(tag, attributes, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** @param {string} label @param {() => void} action @param {Attributes} attributes @returns {HTMLElement} */
function button(label, action, attributes = {}) {
  const element = html("button", attributes, label);
  element.addEventListener("click", action);
  return element;
}

/** A change, with its sign. @param {number} change @returns {string} */
function signed(change) {
  return change > 0 ? `+${change}` : String(change);
}
