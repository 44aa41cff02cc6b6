import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { fixed, percent } from "../../src/core/text.js";
import { STYLE } from "../../src/report/page/style.js";
import { chromiumPath, launch } from "../report/browser.js";
import { root, workspace } from "../support/cli.js";
import { randomMarket, seriesByTicker, tableOf, unstamped, wideCsv } from "../support/markets.js";
import { describeNeeding } from "../support/reference.js";
import { visit } from "./browser.js";
import { ENDLESS_SWEEP, startApp, until } from "./support.js";

const ODD_TICKER = "<img src=x onerror=alert(1)>";
const ODD_NAME = "<b>a & 'b'</b>";

it("gives no class the name of one of the reports', but those that it means to share", () => {
  const folder = join(root, "src/app/page/styles");
  const own = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const theirs = new Set(STYLE.match(/\.[a-z-]+/g));
  // A class that only follows one of the page's own in a selector cannot reach into a report.
  const shared = [...new Set(own.join("\n").match(/^\.[a-z-]+/gm))].filter((name) => theirs.has(name));
  expect(shared.sort()).toEqual([".mark", ".tooltip", ".word"]);
});

describeNeeding("Chromium (on PATH, or COPLEX_CHROMIUM)", chromiumPath, "the app, by keyboard alone", () => {
  const folder = workspace();
  const { S000, ...others } = seriesByTicker(randomMarket({ stocks: 48, days: 600 }));
  let browser, app, page, named, press, enter, choose, download, rowsOf, expectSound;
  beforeAll(async () => {
    [browser, app] = await Promise.all([launch(), startApp(folder)]);
    ({ page, named, press, enter, choose, download, rowsOf, expectSound } = await visit(browser, app));
  });
  afterAll(() => browser?.close());

  /** Runs the command that the view shows, as a shell would read it. */
  async function runShown(...more) {
    const shown = await page.locator(".command pre").last().textContent();
    const words = shown.match(/(?:'[^']*'|\\'|[^\s'])+/g).map((word) => word.replace(/\\(')|'/g, "$1"));
    return folder.json(...words.slice(1), ...more);
  }
  const settled = (text) => page.locator(".command pre", { hasText: text }).waitFor();
  const expectHoldings = async ({ holdings, meanCorrelation, volatility }) => {
    expect((await rowsOf("Holdings")).map((row) => row.slice(0, 2))).toEqual(
      holdings.map(({ ticker, weight }) => [ticker, percent(weight)]),
    );
    const figures = await page.locator(".key-figures b").allTextContents();
    expect(figures.slice(1, 3)).toEqual([fixed(meanCorrelation), percent(volatility)]);
  };

  it("starts empty, asks about an unclear file, and stores nothing until it is told to", async () => {
    await named("button", "Start from the sample").waitFor();
    expect(page.url()).toBe(`${app.url.origin}/#/data`);
    await expectSound();
    await choose(named("button", "Choose files"), folder.write("unclear.csv", "Date,A\n01/02/2021,1\n03/04/2021,2\n"));
    await press(named("button", "Date format: day first"));
    await page.getByText("2021-04-03").waitFor();
    await expectSound();

    folder.write("prices.csv", wideCsv(tableOf({ [ODD_TICKER]: S000, ...others })));
    await choose(named("button", "Choose files"), folder.path("prices.csv"));
    await page.getByText("48 stocks on 600 dates").waitFor();
    expect(await app.call("list", { datasets: true })).toEqual([]);
    await press(named("button", "Store these prices"));
    await choose(
      named("button", "Add sectors"),
      folder.write("sectors.csv", `ticker,sector\n${ODD_TICKER},<i>odd</i>\nS001,Banks\n`),
    );
    await named("button", "Delete sectors.csv").waitFor();
    await expectSound();
  });

  it("follows the sliders with the command's own figures, and keeps the last good pick", async () => {
    await press(named("link", "Pick from them"));
    await enter(named("textbox", "Holdings, typed"), "10");
    await press(named("slider", "Up to"), "PageDown");
    await press(named("combobox", "Sectors"), "ArrowDown");
    await enter(named("combobox", /Why is a stock/), ODD_TICKER);
    await press(page.locator(".card").getByRole("button", { name: `Pin ${ODD_TICKER}` }));
    await settled("--include");
    await expectSound();
    const before = await rowsOf("Holdings");
    await press(named("slider", /^θ/), "End");
    await settled("--theta 0.9");
    await expectSound();
    const picked = await runShown("--name", "typed");
    await expectHoldings(picked);
    const came = picked.holdings
      .map(({ ticker }) => ticker)
      .filter((ticker) => !before.some(([old]) => old === ticker));
    expect(came.length).toBeGreaterThan(0);
    expect(await page.locator("tr.came .ticker").allTextContents()).toEqual(came);
    expect(await page.locator(".gone button").count()).toBe(came.length);
    expect(await page.locator('[data-chart="marketGraph"]').textContent()).toContain("θ = 0.900");
    expect(await page.locator(".holdings").textContent()).toContain("<i>odd</i>");

    await enter(named("textbox", "θ, typed"), "-0.5");
    await page.locator(".slider").first().getByRole("alert").getByText("do not fit").waitFor();
    await expectHoldings(picked);
    await expectSound();
    await enter(named("textbox", "θ, typed"), "0.9");
    await until(() => page.url().includes("theta=0.9"));
    await page.reload();
    await settled("--theta 0.9");
    await enter(named("textbox", "Name"), ODD_NAME);
    await page.getByText(`Saved as ${ODD_NAME}.`).waitFor();
    expect(unstamped(folder.json("show", ODD_NAME))).toEqual(unstamped(picked));
  });

  it("never shows a late answer over a newer one", async () => {
    let release;
    const held = new Promise((resolve) => {
      release = resolve;
    });
    await page.route("**/api/pick", async (route) => {
      if (route.request().postDataJSON().holdings === 9) await held;
      await route.continue().catch(() => {});
    });
    const cancelled = page.waitForEvent("requestfailed", (request) => request.postData().includes('"holdings":9'));
    await Promise.all([page.waitForRequest("**/api/pick"), press(named("slider", "Holdings"), "ArrowLeft")]);
    await page.keyboard.press("ArrowLeft");
    await Promise.all([cancelled, settled("--holdings 8")]);
    release();
    await page.unrouteAll({ behavior: "wait" });
    expect(await rowsOf("Holdings")).toHaveLength(8);
  });

  it("runs a sweep, and opens a cell as a pick", async () => {
    await press(named("link", "Study these rules"));
    await enter(named("textbox", "θ"), "0.5,0.7");
    await named("button", "Download the report").waitFor();
    await expectSound();
    const { id } = (await app.call("list")).at(-1);
    const { cells } = folder.json("show", String(id));
    expect(await page.locator(".sweep td b").allTextContents()).toEqual(
      cells.map(({ objective }) => fixed(objective, 2)),
    );
    await press(named("link", /θ = 0.700, k = 2/).first());
    await settled("--from-study");
    expect((await rowsOf("Holdings")).map(([ticker]) => ticker)).toEqual(cells[4].tickers);
    await press(named("slider", /^k/), "ArrowRight");
    await settled("-k 3");
    expect((await rowsOf("Holdings")).map(([ticker]) => ticker)).toEqual(cells[5].tickers);
  });

  it("backtests, compares, rebalances from positions, and downloads the orders", async () => {
    await press(named("link", "Test"));
    await press(named("button", "Run the backtest"));
    await page.locator(".chapter").waitFor();
    await expectSound();
    expect(await page.locator(".chapter").textContent()).toContain(percent((await runShown()).metrics.totalReturn));

    folder.json("backtest", ODD_NAME, "--rebalance", "monthly", "--name", "monthly");
    await press(named("button", "All backtests"));
    await press(named("link", "Compare"));
    await settled("compare monthly");
    await expectSound();
    const compared = await page.locator(".chapter").textContent();
    for (const { metrics } of (await runShown()).runs) expect(compared).toContain(percent(metrics.totalReturn));

    await press(named("link", "Trade"));
    const positions = ["S001", "S002", "S003", "S004"].map((ticker) => `${ticker},100\n`).join("");
    await choose(
      named("button", "Add positions from a file"),
      folder.write("mine.csv", `Symbol,Quantity\n${positions}`),
    );
    await named("table", "Positions").waitFor();
    await expectSound();
    await enter(named("textbox", "Name of the positions"), "mine");
    await settled("rebalance mine");
    await press(named("slider", /^Changes/), "Home");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("ArrowRight");
    await settled("--max-changes 2");
    await expectSound();
    const { bought } = await runShown("--name", "typed-next");
    expect((await rowsOf("Buy")).map((row) => [row[0], row[2]])).toEqual(
      bought.map((each) => [each.ticker, percent(each.weightAfter)]),
    );

    await enter(named("textbox", "Name"), "next");
    await press(named("link", "List its orders"));
    const csv = await download(named("button", "Download the orders"));
    await expectSound();
    const { orders } = await runShown("--out", "orders.csv");
    expect(orders.filter(({ shares }) => shares < 0).length).toBeGreaterThan(0);
    expect((await rowsOf("Orders")).map(([ticker]) => ticker)).toEqual(orders.map(({ ticker }) => ticker));
    expect(csv).toBe(readFileSync(folder.path("orders.csv"), "utf8"));
    expect(await download(named("button", "Download the report"))).toContain("<h1>next</h1>");
  });

  it("fills in a study's cells, and cancels and resumes it", async () => {
    const { theta, ...search } = ENDLESS_SWEEP;
    const query = new URLSearchParams({ theta: `${theta[0]}:${theta[200]}:0.001`, ...search });
    await page.goto(`${app.url.origin}/#/study?${query}`);
    await press(named("button", "Run the sweep"));
    await page.locator(".sweep td a").first().waitFor();
    await press(named("button", "Cancel"));
    await named("button", "Resume").waitFor();
    const { stepsDone } = await app.call("show", { id: (await app.call("list")).at(-1).id });
    await page.keyboard.press("Enter");
    await page.locator(".sweep td a").nth(stepsDone).waitFor();
    await page.keyboard.press("Enter");
    await named("button", "Resume").waitFor();
  });

  it("shows what a command stores meanwhile, finds it and deletes it, in the dark on a tablet", async () => {
    await page.setViewportSize({ width: 820, height: 1100 });
    await page.emulateMedia({ colorScheme: "dark" });
    await press(named("link", "Stored"));
    await enter(named("searchbox", /^Find/), "<b>");
    folder.json("pick", "--max-holdings", "3", "--name", "<b>typed</b>");
    await named("link", "<b>typed</b>").waitFor();
    expect((await rowsOf("Stored results")).map(([name]) => name)).toEqual(["<b>typed</b>", ODD_NAME]);
    await press(named("button", "Delete <b>typed</b>"));
    await press(named("dialog", /^Delete/).getByRole("button", { name: "Delete" }));
    await named("link", "<b>typed</b>").waitFor({ state: "detached" });
    await expectSound();
    await press(named("link", ODD_NAME));
    await named("heading", ODD_NAME).waitFor();
    await expectSound();
    await press(named("link", "Open as a pick"));
    await settled("--theta 0.9");
    await expectHoldings(folder.json("show", ODD_NAME));
    await expectSound();
    expect(await page.locator("main img, main i").count()).toBe(0);
  });

  it("takes a folder into a dataset, charts a finding, and undoes the import", async () => {
    mkdirSync(folder.path("more"));
    folder.write("more/new.csv", wideCsv(tableOf({ SPLIT: S000.map((price, t) => (t < 300 ? price : price / 4)) })));
    await press(named("link", "Data"));
    await choose(named("button", "Choose a folder"), folder.path("more"));
    await press(named("button", "prices"));
    await page.getByText("Stocks added").waitFor();
    await press(named("button", "Store these prices"));
    await press(named("link", "See what looks wrong"));
    await press(named("button", /^SPLIT split/));
    await named("heading", /^SPLIT around/).waitFor();
    await expectSound();
    await press(named("link", "Prices and lists"));
    await press(named("button", /^Undo/));
    await press(named("dialog", /^Take back/).getByRole("button", { name: "Undo" }));
    await until(async () => (await rowsOf("Stored datasets"))[0][1] === "48");
  });
});
