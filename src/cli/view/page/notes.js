// What the page says of itself: the legend, and what is left out for size.

/** @param {string | null} paint @returns {HTMLElement} */
function swatch(paint) {
  return html("span", paint ? { class: `swatch ${paint}`, role: "img", "aria-label": paint } : {});
}

/** @param {Legend} legend @returns {void} */
function showLegend({ trees, tags, potential, classes }) {
  byId("legend-trees").textContent = trees;
  byId("legend-potential").textContent = potential;
  byId("legend-tags").replaceChildren(...tags.map(({ name, paint, definition }) =>
    html("tr", {}, html("td", {}, swatch(paint), name), html("td", {}, definition))));
  byId("legend-classes").replaceChildren(...classes.map(({ name, paints, definition, weight }) =>
    html("tr", {}, html("td", {}, ...paints.map(swatch), name), html("td", {}, definition), html("td", {}, weight))));
}

/** A gap, and the command that draws an operation in it. @param {Story} story @param {string} words @param {number} op @returns {HTMLElement} */
function gapNote(story, words, op) {
  const command = `${story.command} --at ${op} --output operation-${op}.html`;
  if (!story.needs_pipe) return html("p", {}, `${words} `, html("code", {}, command));
  return html("p", {}, `${words} run the command that printed this trace again, and end it with `, html("code", {}, `| ${command}`));
}

/** The phases that an operation lacks, and the operations that are missing on either side of it.
 * @param {Story} story @param {number} op @returns {void} */
function showGaps(story, op) {
  const step = story.steps[op];
  const notes = [];
  if (!step) notes.push(gapNote(story, `Operation ${op} is left out for size, and the arrows go to the nearest that are not. To draw it:`, op));
  const phases = step?.frames.reduce((sum, frame) => sum + frame.left_out, 0) ?? 0;
  if (phases > 0) {
    const words = `${phases === 1 ? "1 phase of this operation is" : `${phases} phases of this operation are`} left out for size.`;
    notes.push(step?.is_wanted ? html("p", {}, `${words} It is too long to draw in full even with --at.`) : gapNote(story, `${words} To draw more:`, op));
  }
  /** @type {(first: number, last: number, nearest: number) => void} */
  const missing = (first, last, nearest) => {
    const which = first === last ? `Operation ${first} is` : `Operations ${first} to ${last} are`;
    if (step && first <= last) notes.push(gapNote(story, `${which} left out for size. To draw operation ${nearest}:`, nearest));
  };
  missing((neighbour(-1) ?? 0) + 1, op - 1, op - 1);
  missing(op + 1, (neighbour(1) ?? story.length + 1) - 1, op + 1);
  byId("gaps").replaceChildren(...notes);
}
