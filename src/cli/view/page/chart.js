// The chart of the whole trace: amortized cost against the bound, cost, and potential.

const MARGIN = { left: 56, right: 10 };

/** @param {Story} story @param {number} operation @returns {number} */
function chartX(story, operation) {
  const width = byId("chart").clientWidth - MARGIN.left - MARGIN.right;
  return MARGIN.left + (width * (operation - 0.5)) / story.length;
}

/** The kept operation nearest to a click. @param {Story} story @param {MouseEvent} event @returns {number} */
function clickedOperation(story, event) {
  const x = event.clientX - byId("chart").getBoundingClientRect().left;
  /** A drawn operation wins over another that is up to three pixels nearer. @type {(point: Point) => number} */
  const distance = ([operation]) => Math.abs(chartX(story, operation) - x) + (story.steps[operation] ? 0 : 3);
  return story.points.reduce((best, point) => (distance(point) < distance(best) ? point : best))[0];
}

/** @param {Story} story @param {number} current @returns {void} */
function drawChart(story, current) {
  const { points } = story;
  const left = MARGIN.left;
  const right = byId("chart").clientWidth - MARGIN.right;
  /** @type {SVGElement[]} */
  const parts = [];
  let top = 0;
  /** @type {(style: string, some: Point[], mark: (x: string, point: Point, index: number) => string) => void} */
  const path = (style, some, mark) => {
    parts.push(svg("path", { class: style, d: some.map((point, index) => mark(chartX(story, point[0]).toFixed(1), point, index)).join("") }));
  };
  /** Adds a panel and returns its scale. @type {(title: string, height: number, values: number[]) => (value: number) => number} */
  const panel = (title, height, values) => {
    const low = Math.min(0, ...values);
    const high = Math.max(1, ...values);
    const start = top + 16;
    /** @type {(value: number) => number} */
    const y = (value) => start + 5 + ((height - 10) * (high - value)) / (high - low);
    parts.push(
      svg("text", { x: left, y: start - 4, class: "label" }, title),
      svg("rect", { x: left, y: start, width: right - left, height, class: "panel" }),
      svg("path", { d: `M${left} ${y(0)}H${right}`, class: "zero" }),
      ...[low, high].map((value) => svg("text", { x: left - 5, y: y(value) + 4, class: "label", "text-anchor": "end" }, String(value))));
    top = start + height + 2;
    return y;
  };

  const bounded = points.filter((point) => point[6] !== null);
  const amortized = panel("amortized cost (dots) and bound (dashes)", 76, points.flatMap((point) => [point[5], point[6] ?? 0]));
  const dash = Math.max(1, Math.min(8, (right - left) / story.length / 2.5));
  path("bound", bounded, (x, point) => `M${x} ${amortized(point[6] ?? 0)}m${-dash} 0h${2 * dash}`);
  path("dots", points, (x, point) => `M${x} ${amortized(point[5])}h0`);
  path("over", bounded.filter((point) => point[5] > (point[6] ?? 0)), (x, point) => `M${x} ${amortized(point[5])}m-4 -4l8 8m0 -8l-8 8`);
  const cost = panel("cost", 34, points.map((point) => point[3]));
  path("line", points, (x, point) => `M${x} ${cost(0)}V${cost(point[3])}`);
  const potential = panel("potential", 42, points.map((point) => point[4]));
  path("line", points, (x, point, index) => `${index === 0 ? "M" : "L"}${x} ${potential(point[4])}`);

  const drawn = points.filter(([operation]) => story.steps[operation]);
  if (drawn.length < story.length) {
    path("drawn", drawn, (x) => `M${x} ${top + 2}h0`);
    parts.push(svg("text", { x: left, y: top + 17, class: "label" }, "The operations that are marked under the chart have pictures."));
  }
  parts.push(svg("path", { d: `M${chartX(story, current)} 16V${top}`, class: "cursor" }));
  byId("chart").setAttribute("height", String(top + (drawn.length < story.length ? 22 : 2)));
  byId("chart").replaceChildren(...parts);
}
