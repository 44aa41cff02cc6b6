import { describe, expect, it } from "vitest";
import { notice, noticed, noticesOf } from "../../src/core/notices.js";
import { choiceOption, numberOption, switchOption, wholeNumbers } from "../../src/core/option-types.js";
import { settle } from "../../src/core/options.js";
import * as coplex from "../../src/index.js";
import { workspace } from "../support/cli.js";
import { randomMarket, wideCsv } from "../support/markets.js";

const table = randomMarket({ stocks: 8, days: 80 });

describe("a declaration", () => {
  const declared = {
    size: numberOption(wholeNumbers(1), { help: "" }),
    count: numberOption(wholeNumbers(1), { help: "", default: 3, insteadOf: { option: "size", both: "say how many" } }),
    colour: choiceOption({ red: { help: "" }, blue: { help: "" } }, { help: "", default: "red" }),
    loud: switchOption({ help: "" }),
  };

  it("fills in defaults, but not one whose rival is given", () => {
    expect(settle(declared, { other: 1 })).toEqual({ count: 3, colour: "red" });
    expect(settle(declared, { size: 2, loud: false })).toEqual({ size: 2, colour: "red", loud: false });
  });

  it.each([
    [{ size: 0 }, "invalid-option", "size"],
    [{ size: "2" }, "invalid-option", "size"],
    [{ colour: "constructor" }, "invalid-option", "colour"],
    [{ loud: "false" }, "invalid-option", "loud"],
    [{ size: 1, count: 1 }, "conflicting-options", "size"],
  ])("refuses %j", (given, code, option) => {
    expect(() => settle(declared, given)).toThrow(expect.objectContaining({ name: "InputError", code, option }));
  });
});

describe("an error", () => {
  it("names the option as its caller did", async () => {
    await expect(coplex.findCoKPlex(coplex.createGraph(2), { maxSize: 0 })).rejects.toMatchObject({
      code: "invalid-option",
      option: "maxSize",
      message: "`maxSize` cannot be 0.\nIt must be a whole number, 1 or more.",
      fix: "It must be a whole number, 1 or more.",
    });
    await expect(coplex.pickPortfolio(table, { maxHoldings: 0 })).rejects.toMatchObject({ option: "maxHoldings" });
    const folder = workspace();
    const { stderr } = folder.run("pick", folder.write("prices.csv", wideCsv(table)), "--max-holdings", "0");
    expect(stderr).toMatch(/^error: --max-holdings cannot be 0/);
  });

  it("keeps its code and option across threads", async () => {
    const options = { lookback: "20d", every: "monthly", include: table.tickers, maxHoldings: 2, threads: 2 };
    await expect(coplex.walkForward(table, options)).rejects.toMatchObject({
      code: "conflicting-limits",
      option: "include",
    });
  });

  it.each([
    [{ tickers: ["S000"] }, /no option "tickers"/],
    [{ maxSize: 2 }, /no option "maxSize"/],
    [{ max_weight: 0.2 }, /Did you mean "maxWeight"/],
    [{ noScreens: true }, /Did you mean "screens"/],
  ])("refuses the unknown option %j", async (options, message) => {
    const refusal = {
      code: "unknown-option",
      option: Object.keys(options)[0],
      message: expect.stringMatching(message),
    };
    for (const call of [coplex.pickPortfolio, coplex.sweepParameters, coplex.walkForward]) {
      await expect(call(table, options)).rejects.toMatchObject(refusal);
    }
    await expect(coplex.runPick(coplex.openStore(":memory:"), options)).rejects.toMatchObject(refusal);
  });

  it("is not raised for the options of another step, or for a result's window", async () => {
    const { window, holdings } = await coplex.pickPortfolio(table);
    expect((await coplex.pickPortfolio(table, { ...window, costBps: 5, dateFormat: "dmy" })).holdings).toEqual(
      holdings,
    );
    await expect(coplex.findCoKPlex(coplex.createGraph(2), { maxHoldings: 1 })).rejects.toThrow(/no option/);
  });
});

describe("a notice", () => {
  it("is data beside its text", async () => {
    const { notices, warnings } = await coplex.pickPortfolio(table, { exclude: ["OTHER"] });
    expect(warnings).toEqual(["--exclude names OTHER, which the dataset does not have."]);
    expect(notices).toMatchObject([{ code: "unknown-excluded", severity: "warning", tickers: ["OTHER"], dates: [] }]);
    expect(coplex.nameOptions(notices[0].template, (option) => option.toUpperCase())).toMatch(/^EXCLUDE names/);
  });

  it("is said once, and is made for a warning that has none", () => {
    const said = noticed([notice("a", "One.")], [notice("a", "One.")]);
    expect(noticesOf({ ...said, warnings: [...said.warnings, "Two."] }).map(({ code }) => code)).toEqual([
      "a",
      "other",
    ]);
  });
});
