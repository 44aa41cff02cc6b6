import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const onPath = (names) =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find(existsSync);

export const chromiumPath = process.env.COPLEX_CHROMIUM || onPath(["chromium", "chromium-browser", "google-chrome"]);

export const launch = () => chromium.launch({ executablePath: chromiumPath });

export const DESKTOP = { viewport: { width: 1200, height: 900 } };
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

/** Opens a file. `incidents` gathers console messages, errors, dialogs, and requests for anything else. */
export async function open(browser, path, options = {}) {
  const page = await browser.newPage({ ...DESKTOP, ...options });
  const address = pathToFileURL(path).href;
  const incidents = [];
  page.on("console", (message) => incidents.push(message.text()));
  page.on("pageerror", (error) => incidents.push(error.message));
  page.on("dialog", (dialog) => incidents.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url() === address || incidents.push(request.url()));
  await page.goto(address);
  return { page, incidents };
}

/** Chart labels that are clipped, overlap or are under 9.5 pixels, axes with no unit, and a page that is wider than its window. */
export const layoutFaults = (page) =>
  page.evaluate(() => {
    const faults = [];
    if (document.documentElement.scrollWidth > innerWidth) faults.push("the page scrolls sideways");
    for (const svg of document.querySelectorAll("figure svg")) {
      const frame = svg.getBoundingClientRect();
      if (frame.width === 0) continue;
      const chart = svg.closest("figure").dataset.chart;
      for (const axis of ["x", "y"]) {
        const ticks = [...svg.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)];
        const isScale = ticks.some((tick) => /^−?\d*\.\d|%$/.test(tick.textContent));
        if (isScale && !svg.querySelector(`[aria-label="${axis}-axis label"]`))
          faults.push(`${chart}: ${axis} has no unit`);
      }
      const scale = frame.width / svg.viewBox.baseVal.width;
      const labels = [...svg.querySelectorAll("text")].map((text) => ({
        words: text.textContent,
        box: text.getBoundingClientRect(),
        size: scale * Number.parseFloat(getComputedStyle(text).fontSize),
      }));
      const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
      for (const [index, { words, box, size }] of labels.entries()) {
        if (size < 9.5) faults.push(`${chart}: "${words}" is tiny`);
        if (box.width - shared(box, frame, "left", "right") > 1 || box.height - shared(box, frame, "top", "bottom") > 2)
          faults.push(`${chart}: "${words}" is clipped`);
        for (const other of labels.slice(0, index)) {
          if (shared(box, other.box, "left", "right") > 2 && shared(box, other.box, "top", "bottom") > 2)
            faults.push(`${chart}: "${words}" overlaps "${other.words}"`);
        }
      }
    }
    return faults;
  });
