import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect } from "vitest";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export const LAPTOP = { viewport: { width: 1366, height: 800 }, reducedMotion: "reduce" };

/** Opens the app. `incidents` gathers console messages, errors, dialogs, and requests to anywhere else. */
export async function visit(browser, app, options = {}) {
  const page = await browser.newPage({ ...LAPTOP, ...options });
  page.setDefaultTimeout(90_000);
  const incidents = [];
  page.on("console", (message) => incidents.push(message.text()));
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("dialog", (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => new URL(request.url()).origin === app.url.origin || incidents.push(request.url()));
  await page.goto(app.url.href);
  const named = (role, name) => page.getByRole(role, { name, exact: typeof name === "string" });

  /** Moves the focus there as a user does, with Tab or Shift+Tab alone. */
  async function reach(target) {
    const element = await target.elementHandle();
    for (let presses = 0; presses < 300; presses++) {
      const key = await element.evaluate((wanted) => {
        const ahead = document.activeElement.compareDocumentPosition(wanted) & Node.DOCUMENT_POSITION_FOLLOWING;
        return wanted === document.activeElement ? null : ahead ? "Tab" : "Shift+Tab";
      });
      if (key === null) return;
      await page.keyboard.press(key);
    }
    throw new Error(`The keyboard does not reach ${target}.`);
  }
  async function press(target, key = "Enter") {
    await reach(target.and(page.locator(':not([aria-disabled="true"])')));
    await page.keyboard.press(key);
  }
  return {
    ...{ page, incidents, named, press },
    async enter(target, text) {
      await press(target, "ControlOrMeta+A");
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
    },
    async choose(button, ...paths) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(button)]);
      await chooser.setFiles(paths);
    },
    async download(button) {
      const [file] = await Promise.all([page.waitForEvent("download"), press(button)]);
      return readFileSync(await file.path(), "utf8");
    },
    /** The text of each cell of a table's body. */
    rowsOf: (name) =>
      named("table", name)
        .locator("tbody tr:not(.went)")
        .evaluateAll((rows) =>
          rows.map((row) => [...row.cells].map((cell) => (cell.querySelector(".ticker") ?? cell).textContent)),
        ),
    /** Waits until nothing is being worked out, and then checks that axe-core finds nothing serious. */
    async expectSound() {
      await page.waitForFunction(() => !document.querySelector('.pending, .overdue, .working, [aria-busy="true"]'));
      await page.evaluate(`window.axe || (() => { ${AXE} })(); 0`);
      const { violations } = await page.evaluate(() => axe.run({ preload: false, resultTypes: ["violations"] }));
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect.soft(serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`)).toEqual([]);
      expect.soft(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
      expect.soft(incidents.splice(0)).toEqual([]);
    },
  };
}
