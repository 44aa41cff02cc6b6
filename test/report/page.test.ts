import { statSync } from "node:fs";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fixed, percent } from "../../src/core/text.js";
import { drawCharts, openStore, renderReport } from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { describeNeeding, describeWithReference, referencePath } from "../support/reference.js";
import { chromiumPath, DESKTOP, launch, layoutFaults, open, PHONE } from "./browser.js";
import { CASES, ODD_COMPANY, ODD_NAME, ODD_SECTOR, ODD_TICKERS } from "./cases.js";

const rowsOf = (page, table, within = "body") =>
  page
    .locator(`${within} [data-table="${table}"] tbody tr`)
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => ({ text: cell.textContent, value: Number(cell.dataset.value) }))),
    );

describeNeeding("Chromium (on PATH, or COPLEX_CHROMIUM)", chromiumPath, "a report in a browser", () => {
  const space = workspace();
  let browser;
  let demo;
  let path;
  beforeAll(async () => {
    demo = space.json("demo");
    path = space.path(demo.path);
    browser = await launch();
  });
  afterAll(() => browser?.close());

  async function expectSound(file, ...views) {
    for (const view of [DESKTOP, PHONE, ...views]) {
      const { page, incidents } = await open(browser, file, view);
      expect(await layoutFaults(page)).toEqual([]);
      expect(incidents).toEqual([]);
      await page.close();
    }
  }

  async function writeCase(name) {
    const store = openStore(":memory:");
    const { html } = await renderReport(store, await CASES[name](store), { threads: 1 });
    store.close();
    expect(html).not.toMatch(/NaN(?!\()|undefined(?!:)|Infinity|\[object|⚠/);
    expect(html.replace(/<(pre|code|style|script|svg)\b.*?<\/\1>|<[^>]*>/gs, "")).not.toMatch(/\s--[a-z]|coplex check/);
    return space.write("case.html", html);
  }

  it("loads nothing, logs nothing and keeps its labels readable, from phone to desktop", () =>
    expectSound(path, { viewport: { width: 768, height: 1024 }, colorScheme: "dark" }));

  it.each(Object.keys(CASES))("holds up for %s", async (name) => expectSound(await writeCase(name)));

  it("shows the figures of --json", async () => {
    const { portfolio, backtest, sweep } = demo;
    const { page } = await open(browser, path);
    const holdings = await rowsOf(page, "holdings");
    expect(holdings.map((row) => row.slice(0, 7).map(({ text }) => text))).toEqual(
      portfolio.holdings.map((each) => [
        ...[each.ticker, percent(each.weight), percent(each.riskShare)],
        ...[percent(each.totalReturn), percent(each.volatility), fixed(each.score, 3), each.sector ?? "–"],
      ]),
    );
    expect(holdings.map((row) => row[5].value)).toEqual(portfolio.holdings.map(({ score }) => score));
    expect(await page.locator(`#result-${portfolio.id} .value`).allTextContents()).toEqual([
      ...[percent(backtest.metrics.cagr), percent(backtest.metrics.volatility)],
      ...[fixed(backtest.metrics.sharpe), percent(backtest.metrics.maxDrawdown)],
    ]);

    const metrics = await rowsOf(page, "metrics");
    expect(metrics.map((row) => row[1].value).sort()).toEqual(Object.values(backtest.metrics).sort());
    expect(metrics.find(([label]) => label.text === "Sharpe ratio").map(({ text }) => text)).toEqual([
      ...["Sharpe ratio", fixed(backtest.metrics.sharpe), fixed(backtest.benchmark.metrics.sharpe)],
    ]);
    for (const [year, [, ...months]] of (await rowsOf(page, "months")).entries()) {
      const compounded = months.reduce((growth, { value }) => growth * (1 + value), 1) - 1;
      expect(compounded).toBeCloseTo(backtest.returnsByYear[year].return, 10);
    }

    const sharpes = await page.locator('[data-chart="outOfSampleSharpe"] [aria-label="text"] text').allTextContents();
    expect(sharpes).toEqual(sweep.cells.map(({ outOfSample }) => fixed(outOfSample.sharpe)));
    expect((await rowsOf(page, "cells")).map((row) => row[2].value)).toEqual(sweep.cells.map((cell) => cell.objective));
    expect(await page.locator(`#result-${sweep.id}`).textContent()).toContain(
      sweep.walkForward.overfitting.verdicts[1],
    );
  });

  it("has a chart, the risk and the holdings on its first screen", async () => {
    const { page } = await open(browser, path);
    for (const part of [".figures", ".glance svg", '[data-table="largest holdings"]']) {
      const { y, height } = await page.locator(part).first().boundingBox();
      expect(y + height, part).toBeLessThan(DESKTOP.viewport.height);
    }
  });

  it("shows every run's column on a phone", async () => {
    const { page } = await open(browser, await writeCase("odd text"), PHONE);
    const edges = await page
      .locator(".runs td")
      .evaluateAll((all) => all.map((td) => td.getBoundingClientRect().right));
    expect(edges.length).toBeGreaterThan(100);
    expect(Math.max(...edges)).toBeLessThan(PHONE.viewport.width);
  });

  it("says why not in the words of explain", async () => {
    const { page } = await open(browser, path);
    const [[ticker, rank, , reason]] = await rowsOf(page, "why not");
    const explanation = space.json("explain", String(demo.portfolio.id), ticker.text);
    expect(explanation).toMatchObject({ held: false, rank: rank.value });
    expect(explanation.summary).toContain(reason.text);
  });

  it.each([true, false])("shows the holdings of a chosen cell (scripts: %s)", async (javaScriptEnabled) => {
    const { page, incidents } = await open(browser, path, { javaScriptEnabled });
    const shown = () => page.locator(".cell:visible li b").allTextContents();
    const { cells, recommendation } = demo.sweep;
    expect(await shown()).toEqual(cells[recommendation.cell].tickers);
    for (const [chart, cell] of [
      ["objective", 0],
      ["outOfSampleVolatility", 1],
      ["correlation", cells.length - 1],
    ]) {
      await page.locator(`[data-chart="${chart}"] a`).nth(cell).click();
      expect(await shown()).toEqual(cells[cell].tickers);
      const { y } = await page.locator(".cell:visible h4").boundingBox();
      expect(y > 0 && y < DESKTOP.viewport.height).toBe(true);
    }
    expect(incidents).toEqual([]);
  });

  it("sorts a table by value, and shows a tooltip", async () => {
    const { page } = await open(browser, path);
    const returns = demo.portfolio.holdings.map(({ totalReturn }) => totalReturn).sort((a, b) => a - b);
    for (const expected of [returns.toReversed(), returns]) {
      await page.getByRole("button", { name: "Return" }).click();
      expect((await rowsOf(page, "holdings")).map((row) => row[3].value)).toEqual(expected);
    }
    await page.locator('[data-chart="contributions"] [aria-label="bar"] rect').first().hover();
    await page.mouse.down();
    const [{ ticker, contribution }] = demo.backtest.contributions;
    expect(await page.locator(".tooltip:visible").textContent()).toBe(`${ticker}: ${percent(contribution)}`);
  });

  it("prints in light colours, with each chart once", async () => {
    const { page } = await open(browser, path, { colorScheme: "dark" });
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await paper()).not.toBe("rgb(255, 255, 255)");
    await page.emulateMedia({ media: "print" });
    expect(await paper()).toBe("rgb(255, 255, 255)");
    expect(await page.locator("figure svg:visible").count()).toBe(await page.locator("figure").count());
  });

  it("keeps tickers, sectors and names as text", async () => {
    const { page, incidents } = await open(browser, await writeCase("odd text"));
    expect(await page.locator("img, i, u, svg b, svg script").count()).toBe(0);
    expect(await page.locator("script").count()).toBe(1);
    expect(await page.locator("h1").textContent()).toBe(ODD_NAME);
    expect(await page.title()).toContain(ODD_NAME);
    const [[stock, , , , , , sector]] = await rowsOf(page, "holdings");
    expect([stock.text.endsWith(` ${ODD_COMPANY}`), sector.text]).toEqual([true, ODD_SECTOR]);
    expect(await page.locator(".brief .name").first().getAttribute("title")).toBe(ODD_COMPANY);
    const tips = await page.locator('[data-chart="marketGraph"] .large title').allTextContents();
    expect(tips.map((tip) => tip.split("\n")[0]).sort()).toEqual(ODD_TICKERS.toSorted());
    expect((await page.locator(".cell").last().locator("b").allTextContents()).sort()).toEqual(ODD_TICKERS.toSorted());
    expect(incidents).toEqual([]);
  });

  it("reads every chart of drawCharts as XML, whatever the tickers", async () => {
    const store = openStore(":memory:");
    await CASES["odd text"](store);
    const { table } = store.loadDataset();
    const charts = await Promise.all(store.list().map(({ id }) => drawCharts(table, store.get(id), { threads: 1 })));
    const page = await browser.newPage();
    const errors = await page.evaluate(
      (files) =>
        files.map(
          (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").querySelector("parsererror")?.textContent,
        ),
      charts.flatMap(Object.values),
    );
    expect(errors.length).toBeGreaterThan(20);
    expect(errors.filter(Boolean)).toEqual([]);
  });

  describeWithReference("on the S&P 500", () => {
    it("is sound and under 3 MB", async () => {
      const market = (name) => referencePath("markets", name);
      const options = ["--to", "2019-12-31", "--sectors", market("sp500-sectors.csv"), "--iterations", "2"];
      space.json("pick", market("sp500-2010-2025.csv.gz"), ...options, "--name", "sp");
      space.json("backtest", "sp", "--benchmark", market("SPY.csv"), "--rebalance", "monthly");
      const file = space.path(space.json("report", "sp").path);
      expect(statSync(file).size).toBeLessThan(3e6);
      await expectSound(file);
    });
  });
});
