// The page's help to a reader: legend, failing claims, gaps, focus, scrolling and themes.
// It makes its pages in the current folder, with the rpcheck that its argument names.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const env = { ...process.env, PATH: dirname(process.argv[2]) + delimiter + process.env.PATH };
const shell = (command) => execSync(command, { env }).toString().trim();
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? shell("command -v chromium") });
const page = await browser.newPage({ viewport: { width: 1200, height: 600 } });
const trouble = [];
page.on("pageerror", (error) => trouble.push(String(error)));
const open = (file, address = "") => page.goto(pathToFileURL(file) + address);
const text = (selector) => page.locator(selector).first().textContent();
const count = (selector) => page.locator(selector).count();
const style = (selector, property) => page.$eval(selector, (element, name) => getComputedStyle(element)[name], property);
const hasFocus = (selector) => page.$eval(selector, (element) => element === document.activeElement);
const operation = () => page.inputValue("#number");
const CURRENT_PHASE = '#phases [aria-current="true"]';

// A witness opens where its claim fails, and its button leads back there.
shell("rpcheck witness red.created -a type1-fresh-first | rpcheck report - -a type1-fresh-first -o witness.html");
await open("witness.html");
const FAILURE = '#failures [data-claim="red.created"]';
assert.match(await text(FAILURE), /fails in this phase.*turns a node red/);
assert.equal(await text('#marks [aria-current="true"]'), "refutes red.created (known)");
await page.keyboard.press("Home");
assert.equal(await count('#failures li, #marks [aria-current="true"]'), 0);
assert.equal(await style("#marks button", "borderColor"), await style("#marks button:last-child", "borderColor"));
await page.getByText("refutes red.created").click();
assert.match(await text(FAILURE), /fails in this phase/);
assert.ok(await hasFocus('#marks [aria-current="true"]'));
assert.ok((await count("#held-checks tr")) > 0 && (await page.locator("#held-checks").isHidden()));
await page.locator("#phases button").first().click();
const [, named] = (await text(`${FAILURE} button`)).match(/phase (\d+)/);
await page.locator(`${FAILURE} button`).click();
assert.ok(page.url().endsWith(`&phase=${named}`));
assert.equal(await text("#phase-number"), `Phase ${named}:`);
assert.equal(await text('#checks [data-claim="red.created"] .refuted'), "fails");

// The claim of this one fails just before its end.
shell("rpcheck witness rank.highest -a local-ranks | rpcheck report - -a local-ranks -o rank.html");
await open("rank.html");
assert.match(await text('#failures [data-claim="rank.highest"]'), /fails in this phase/);

// A swatch has the colour of the nodes that it stands for.
await open("witness.html");
assert.deepEqual(await page.locator("#legend-tags td:first-child").allTextContents(), ["green", "yellow", "red", "fresh"]);
assert.equal(await text("#legend-classes tr"), "fresh roota fresh root4");
assert.equal(await style("#legend .swatch.green", "backgroundColor"), await style(".node.green:not(.changed) rect", "fill"));

// The focus stays with the phase, and with a button that has reached the end.
await page.locator("#phases button").first().click();
assert.ok(await hasFocus(CURRENT_PHASE));
await page.keyboard.press("ArrowLeft");
assert.ok(await hasFocus(CURRENT_PHASE));
await page.locator("#next-op").click();
assert.equal(await page.getAttribute("#next-op", "aria-disabled"), "true");
assert.ok(await hasFocus("#next-op"));

// After typing a number, both a click and an arrow key work at once.
const type = async (number) => {
  await page.locator("#number").selectText();
  await page.keyboard.type(number);
};
await type("2");
await page.getByText("refutes red.created").click();
assert.match(await text(FAILURE), /fails in this phase/);
await type("13");
await page.locator("#phases button").first().click();
assert.match(page.url(), /#op=13&phase=0/);
await type("12");
const address = page.url();
await page.keyboard.press("ArrowLeft");
assert.equal(page.url(), address, "an arrow key in the field moves only its caret");
await type("2");
await page.keyboard.press("Enter");
await page.keyboard.press("ArrowRight");
assert.equal(await operation(), "3");

// The themes need no recent CSS, and follow the system.
assert.ok(!readFileSync("witness.html", "utf8").includes("light-dark("));
assert.equal(await style("body", "backgroundColor"), "rgb(255, 255, 255)");
await page.emulateMedia({ colorScheme: "dark" });
await page.reload();
assert.equal(await style("body", "backgroundColor"), "rgb(20, 23, 28)");

// Gaps show, and the commands that they offer fill them.
const inserts = Array.from({ length: 200 }, (_, item) => `insert i${item} ${item}\n`).join("");
writeFileSync("long one.trace", `${inserts}delete-min\n${"find-min\n".repeat(700)}`);
shell("rpcheck report 'long one.trace' -a fibonacci -o long.html");
await open("long.html", "#op=201");
assert.doesNotMatch(await text("#legend"), /half tree|fresh/);
const phases = (await count("#phases button")) + Number((await text("#phases .gap")).match(/\d+/)[0]);
shell(await text("#gaps code"));
await open("operation-201.html");
assert.deepEqual([await count("#phases button"), await count("#phases .gap, #gaps p")], [phases, 0]);
await open("long.html", "#op=261");
assert.match(await text("#gaps"), /Operations 262 to 840 are left out.*--at 262 /);
await type("500");
shell(await text("#gaps code"));
await open("operation-500.html");
assert.deepEqual([await operation(), await text("#op-text"), await count("#phases button")], ["500", "find-min", 1]);

// Stepping keeps the changed nodes in view, below the controls.
await open("operation-201.html", `#op=201&phase=${phases - 12}`);
for (let step = 0; step < 10; step++) {
  await page.keyboard.press("ArrowRight");
  const inView = await page.$$eval(".changed rect", (nodes) => nodes.map((node) => {
    const { x, y, width, height } = node.getBoundingClientRect();
    return node.parentNode.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  }));
  assert.deepEqual(inView, [true, true], `step ${step}`);
}

// The command for a trace that came through a pipe works at the end of that pipe.
shell("cat 'long one.trace' | rpcheck report - -a fibonacci -o piped.html");
await open("piped.html", "#op=400");
shell(`cat 'long one.trace' ${await text("#gaps code")}`);
await open("operation-400.html");
assert.equal(await text("#op-text"), "find-min");

// In a cascade, the node that is cut is always in view.
shell("rpcheck generate long-cascade -a fibonacci --size 40 | rpcheck report - -a fibonacci -o cascade.html");
await open("cascade.html");
await page.keyboard.press("End");
const cuts = await page.locator("#phases button", { hasText: "cut" }).count();
assert.ok(cuts > 10);
await page.locator("#phases button").first().click();
for (let cut = 0; cut < cuts; cut++) {
  await page.keyboard.press("ArrowRight");
  const [item, inView] = await page.$eval(".subject", (node) => {
    const { x, y, width, height } = node.querySelector("rect").getBoundingClientRect();
    return [node.querySelector(".item").textContent, node.contains(document.elementFromPoint(x + width / 2, y + height / 2))];
  });
  assert.match(await text("#phase-title"), new RegExp(`\\b${item} (is cut|has lost a second)`));
  assert.ok(inView, `cut ${cut}`);
}

// Each link of a campaign opens on its claim. The filter finds its own example, and a phone shows the verdicts.
shell("rpcheck verify -a type2 -a fibonacci --operations 20000 --html findings.html");
await open("findings.html");
for (const link of await page.$$eval("#claim-rows a", (links) => links.map((link) => link.hash))) {
  await open("findings.html", link);
  await page.waitForSelector(`#main-checks [data-claim="${new URLSearchParams(link).get("claim")}"]`, { timeout: 5000 });
}
await open("findings.html");
await page.fill("#filter", await page.getAttribute("#filter", "placeholder"));
assert.ok((await count("#claim-rows [data-claim]")) > 0);
await page.setViewportSize({ width: 360, height: 700 });
await page.fill("#filter", "");
assert.ok(await page.$$eval(".verdict", (cells) => cells.every((cell) => cell.getBoundingClientRect().right <= innerWidth)));

assert.deepEqual(trouble, []);
await browser.close();
console.log("passed");
