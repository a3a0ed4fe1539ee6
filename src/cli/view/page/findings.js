// The table of a campaign's claims.

/** The link to a claim's trace. It says so if the trace does not have the worst value seen. @param {Finding} claim @returns {(HTMLElement | string)[]} */
function witnessCell(claim) {
  if (claim.story === null) return [html("span", { class: "muted", title: claim.workload ?? "" }, claim.workload ? "generated trace" : "")];
  const link = html("a", { href: `#trace=${claim.story}&claim=${encodeURIComponent(claim.id)}` }, "step through");
  if (claim.other_value === null) return [link];
  return [link, html("div", { class: "muted", title: `The worst seen is at ${claim.workload}` }, `a small case, with the value ${claim.other_value}`)];
}

/** The verdict stands beside the claim, so that a narrow screen shows both. @param {Finding} claim @returns {HTMLElement} */
function findingRow(claim) {
  const known = claim.verdict === "refuted" && claim.expected === "refuted";
  const reasons = claim.reasons.map((reason) => html("div", {}, reason));
  return html("tr", { "data-claim": `${claim.analysis} ${claim.id}` },
    html("td", { title: claim.paper }, claim.id, html("div", { class: "muted" }, claim.says), ...reasons),
    html("td", { class: `verdict ${claim.style}` }, claim.standing + (known ? " (known)" : "")),
    ...[claim.bound, claim.proved ?? "", claim.worst, String(claim.slack ?? "")].map((cell) => html("td", {}, cell)),
    html("td", {}, ...witnessCell(claim)));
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
  const example = claims.find((claim) => claim.kind === "bound") ?? claims[0];
  filterField.placeholder = example ? `${example.analysis} ${example.id}` : "";
  const words = filterField.value.toLowerCase().split(/[\s,]+/);
  const shown = claims.filter((claim) => {
    const text = `${claim.analysis} ${claim.id} ${claim.kind ?? ""} ${claim.standing}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const rows = sections.flatMap((section) => sectionRows(section, shown.filter((claim) => claim.section === section)));
  const nothing = html("tr", {}, html("td", { colspan: 7 }, "No claim has all of these words in its analysis, id, kind or verdict."));
  byId("claim-rows").replaceChildren(...(rows.length > 0 ? rows : [nothing]));
}
