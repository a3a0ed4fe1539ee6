// Steps through report.html and findings.html in the current folder, and holds them to ledger.jsonl.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath });
const page = await browser.newPage();
const trouble = [];
page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
page.on("pageerror", (error) => trouble.push(String(error)));
page.on("request", (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()));
const text = (selector) => page.locator(selector).first().textContent();
const sum = async (selector) => (await page.locator(selector).allTextContents()).reduce((total, cell) => total + Number(cell), 0);
const count = (selector) => page.locator(selector).count();

const rows = readFileSync("ledger.jsonl", "utf8").trim().split("\n").map((line) => JSON.parse(line));
await page.goto(`${pathToFileURL("report.html")}#op=1`);
let matches = 0;
let fresh = 0;
for (const [index, row] of rows.entries()) {
  assert.equal(await page.inputValue("#number"), String(index + 1));
  const shown = await page.$$eval("dd", (cells) => Object.fromEntries(cells.map((cell) => [cell.dataset.column, cell.textContent])));
  for (const column of ["line", "n", "cost", "potential", "amortized", "bound", "h", "k", "matches"].filter((name) => name in row)) {
    assert.ok(Math.abs(Number(shown[column]) - row[column]) < 0.001, `${column} of line ${row.line}`);
  }
  const change = row.potential - (rows[index - 1]?.potential ?? 0);
  assert.equal(await sum("#changes td:last-child"), change);
  assert.ok((await text("#sum")).includes(`amortized cost of ${row.amortized},`));
  const phases = await page.locator("#phases button").allTextContents();
  assert.equal(phases.filter((kind) => kind === "match").length, row.matches ?? 0);
  for (const kind of phases) {
    // The potentials on the nodes add up to the phase's.
    const drawn = await page.$$eval(".node title", (titles) => titles.reduce((sum, title) => sum + Number(title.textContent.split(" ").pop()), 0));
    assert.equal(await text("#potential-now"), `The potential is now ${drawn}.`);
    if (kind === "end") {
      assert.equal(drawn, row.potential);
      // A deleted node is in the table but no longer in the picture.
      const deleted = await sum('#changes tr:has(td:nth-child(3):text-is("not in the heap")) td:last-child');
      assert.equal((await sum(".node .change")) + deleted, change);
    }
    if (kind === "disassembly") fresh += await count(".fresh");
    if (kind === "match") matches += await count('#checks [data-claim="match.winner"] .held');
    await page.keyboard.press("ArrowRight");
  }
}
assert.ok(fresh > 0 && matches === rows.reduce((sum, row) => sum + (row.matches ?? 0), 0));

// An operation opens on its end, where its bound is checked.
await page.goto(String(pathToFileURL("report.html")));
await page.keyboard.press("w");
assert.equal(await text('#phases [aria-current="true"]'), "end");
assert.ok(await page.locator("#no-checks").isHidden());
assert.ok((await count('#checks [data-claim$=".amortized"]')) > 0);

await page.keyboard.press("Home");
await page.keyboard.press("w");
const worst = Math.max(...rows.filter((row) => row.op === "decrease-key").map((row) => row.amortized));
assert.equal(Number(await text('[data-column="amortized"]')), worst);
await page.locator("#chart").click({ position: { x: 57, y: 40 } });
assert.match(page.url(), /#op=1&/);
assert.equal(await text("#op-text"), "insert </script><img/src=x> 1");
assert.equal(await count("img"), 0);

const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
const light = await background();
await page.keyboard.press("t");
assert.notEqual(await background(), light);
await page.setViewportSize({ width: 360, height: 700 });
await page.keyboard.press("End");
assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

await page.goto(String(pathToFileURL("findings.html")));
await page.locator('[data-claim="type1-red-first decrease-key.amortized"] a').click();
assert.equal(await text('[data-column="amortized"]'), "8");
await page.locator("#back").click();
await page.locator('[data-claim="type1-red-first red.created"] a').click();
assert.equal(await text('#checks [data-claim="red.created"] .refuted'), "fails");

assert.deepEqual(trouble, []);
await browser.close();
console.log("passed");
