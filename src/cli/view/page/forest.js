// Draws the trees of one phase at the places that they come with.

const PITCH = { x: 96, y: 70 };
const NODE = { width: 86, height: 48 };
/** Below this scale text cannot be read, so a wider tree scrolls. */
const SMALLEST = 0.62;

/** @param {Card | string} card @param {number} x @param {number} y @param {number} outline @returns {SVGElement} */
function drawNode(card, x, y, outline) {
  const box = svg("rect", { x: x - NODE.width / 2, y, ...NODE, rx: 8 });
  if (typeof card === "string") return svg("g", { class: "folded" }, box, svg("text", { x, y: y + 28, class: "label" }, card));
  /** @type {(text: string, down: number, style: string) => SVGElement} */
  const line = (text, down, style) => {
    const letters = [...text];
    return svg("text", { x, y: y + down, class: style }, letters.length > 11 ? letters.slice(0, 10).join("") + "…" : text);
  };
  const tags = `r${card.rank} ${card.class} Φ${card.potential}`;
  const squeeze = tags.length > 12 ? { textLength: NODE.width - 8, lengthAdjust: "spacingAndGlyphs" } : undefined;
  const title = `${card.item}: key ${card.key}, rank ${card.rank}, ${card.class} ${card.fresh ? "fresh " : ""}potential ${card.potential}`;
  return svg("g", { class: `node ${card.paint}${["", " changed", " changed subject"][outline]}` },
    svg("title", {}, title), box, line(card.item, 15, "item"), line(card.key, 28, "key"),
    svg("text", { x, y: y + 42, ...squeeze }, tags),
    ...(card.fresh ? [svg("text", { x: x - NODE.width / 2, y: y - 5, class: "fresh" }, "fresh")] : []),
    ...(card.change ? [svg("text", { x: x + NODE.width / 2, y: y - 5, class: "change" }, signed(card.change))] : []));
}

/** @param {Story} story @param {Tree} tree @param {boolean} named @param {number} room @returns {HTMLElement} */
function drawTree(story, [heap, numbers], named, room) {
  const places = Array.from({ length: numbers.length / 6 }, (_, index) => {
    const [card, x, y, above, edge, outline] = numbers.slice(6 * index, 6 * index + 6);
    return { card: story.cards[card], x: (x / 100 + 0.5) * PITCH.x, y: y * PITCH.y + (named ? 34 : 20), above, edge, outline };
  });
  const width = Math.max(...places.map((place) => place.x)) + PITCH.x / 2;
  const height = Math.max(...places.map((place) => place.y)) + NODE.height + 4;
  const scale = Math.max(SMALLEST, Math.min(1, room / width));
  const edges = places.slice(1).map(({ x, y, above, edge }) =>
    svg("path", { d: `M${places[above].x} ${places[above].y + NODE.height}L${x} ${y}`, class: edge === 1 ? "edge unordered" : "edge" }));
  return html("div", { class: "scroll" },
    svg("svg", { viewBox: `0 0 ${width} ${height}`, width: width * scale, height: height * scale },
      ...(named ? [svg("text", { x: places[0].x, y: 12, class: "label" }, heap)] : []),
      ...edges, ...places.map((place) => drawNode(place.card, place.x, place.y, place.outline))));
}

/** The boxes of what the first selector that matches anything selects. The node that the phase is about comes first.
 * @param {Element} within @param {...string} selectors @returns {DOMRect[]} */
function boxes(within, ...selectors) {
  const found = selectors.map((selector) => [...within.querySelectorAll(selector)]).find((elements) => elements.length > 0);
  const isSubject = (/** @type {Element} */ element) => Number(element.classList.contains("subject"));
  return (found ?? []).sort((one, other) => isSubject(other) - isSubject(one)).map((element) => element.getBoundingClientRect());
}

/** The least scroll that brings all spans between `start` and `end`, with a margin if there is room; or else the first span.
 * @param {number[][]} spans @param {number} start @param {number} end @param {number} margin @returns {number} */
function shiftToShow(spans, start, end, margin) {
  if (spans.length === 0) return 0;
  const all = [Math.min(...spans.flat()), Math.max(...spans.flat())];
  const [low, high] = all[1] - all[0] <= end - start ? all : spans[0];
  const spare = Math.max(0, Math.min(margin, (end - start - (high - low)) / 2));
  return Math.min(low - spare - start, Math.max(0, high + spare - end));
}

/** Scrolls the window until the nodes that the phase touched lie below the controls. @returns {void} */
function revealChanges() {
  const spans = boxes(byId("forest"), ".changed", ".change").map((box) => [box.top, box.bottom]);
  scrollBy(0, shiftToShow(spans, byId("controls").offsetHeight, document.documentElement.clientHeight, 12));
}

/** @param {Story} story @param {Frame} frame @returns {void} */
function drawForest(story, frame) {
  const forest = byId("forest");
  forest.classList.toggle("unfair", frame.kind === "unfair match");
  const named = frame.trees.some(([heap]) => heap !== "main");
  const note = frame.hidden > 0 ? `and ${frame.hidden} more trees` : frame.trees.length === 0 ? "no items" : "";
  forest.replaceChildren(...frame.trees.map((tree) => drawTree(story, tree, named, forest.clientWidth)), html("p", { class: "muted" }, note));
  for (const tree of forest.children) {
    const focus = boxes(tree, ".changed", ".change", ".node").map((box) => [box.left, box.right]);
    const { left, right } = tree.getBoundingClientRect();
    tree.scrollLeft += shiftToShow(focus, left, right, PITCH.x);
  }
}
