import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatTable } from "../../src/cli/support/print.js";
import { unbroken, widthOf, wrapText } from "../../src/cli/support/wrap.js";
import { SAMPLE } from "../../src/market/sample.js";
import { workspace } from "../support/cli.js";

const widest = (text) => Math.max(...text.split("\n").map(widthOf));
const sentence = fc.array(fc.stringMatching(/^[a-z]{2,9}$/), { minLength: 1, maxLength: 30 }).map((w) => w.join(" "));

describe("prose", () => {
  it("fits, and loses or breaks no word", () => {
    fc.assert(
      fc.property(sentence, fc.integer({ min: 10, max: 80 }), (text, width) => {
        expect(widest(wrapText(text, width))).toBeLessThanOrEqual(width);
        expect(wrapText(text, width).replaceAll("\n", " ")).toBe(text);
      }),
    );
  });

  it("hangs an item under its start, and keeps a setting with its value", () => {
    expect(wrapText("- one two three", 10)).toBe("- one two\n  three");
    expect(wrapText("  one two three", 11)).toBe("  one two\n    three");
    expect(wrapText("joined at θ = 0.3 or --theta 0.3", 14)).toBe("joined at\nθ = 0.3 or\n--theta 0.3");
  });

  it("leaves a command or a path whole, to be copied", () => {
    const command = "  coplex pick --from-study 4 --theta 0.3 -k 2";
    expect(wrapText(command, 20)).toBe(command);
    expect(wrapText(unbroken("my files/a report.html"), 10)).toBe("my files/a report.html");
  });
});

describe("a table", () => {
  it("wraps its headings before its text", () => {
    const rows = [
      ["", "Equal weights", "Minimum variance"],
      ["Return a year", "12.5%", "9.1%"],
    ];
    expect(formatTable(rows, "lr", { width: 33 }).split("\n")).toEqual([
      "                  Equal   Minimum",
      "                weights  variance",
      "Return a year     12.5%      9.1%",
    ]);
  });

  it("is split when it must be, and each part names its rows", () => {
    const rows = [
      ["θ", "Density", "k = 1", "k = 2"],
      ["0.3", "12%", "0.25 / 12%", "0.31 / 14%"],
    ];
    expect(formatTable(rows, "r", { keys: 2, width: 30 }).split("\n")).toEqual([
      "  θ  Density       k = 1",
      "0.3      12%  0.25 / 12%",
      "",
      "  θ  Density       k = 2",
      "0.3      12%  0.31 / 14%",
    ]);
  });

  it("lines up characters that take two columns", () => {
    const rows = [
      ["トヨタ", "1"],
      ["Sony", "2"],
    ];
    expect(formatTable(rows, "l")).toBe("トヨタ  1\nSony    2");
  });

  it("fits 80 columns whatever it holds, and keeps every word", () => {
    const table = fc
      .integer({ min: 1, max: 12 })
      .chain((count) => fc.array(fc.array(sentence, { minLength: count, maxLength: count }), { minLength: 1 }));
    fc.assert(
      fc.property(table, fc.constantFrom("l", "lr"), (rows, align) => {
        const text = formatTable(rows, align, { width: 80 });
        expect(widest(text)).toBeLessThanOrEqual(80);
        expect(new Set(text.trim().split(/\s+/))).toEqual(new Set(rows.flat().join(" ").split(" ")));
      }),
      { numRuns: 40 },
    );
  });
});

it("every command that shows a result fits 80 columns, and keeps a holding on one line", () => {
  const { runWith } = workspace();
  const run = (...args) => runWith({ env: { COLUMNS: "" } }, ...args);
  const name = "a-portfolio-with-a-long-name";
  const outputs = [
    run("pick", SAMPLE.prices, "--goal", "growth", "--to", "2022-12-31", "--sectors", SAMPLE.sectors, "--name", name),
    run("backtest", name, "--benchmark", SAMPLE.index),
    run("explain", name, "SYN-TEC0"),
    run("list"),
  ];
  for (const { status, stdout, stderr } of outputs) {
    expect(status, stderr).toBe(0);
    expect(widest(stdout + stderr), stdout).toBeLessThanOrEqual(80);
  }
  expect(outputs[0].stdout.match(/^SYN-\w+ +\d\.\d{3}( +[\d.]+%){4} +\w+$/gm)).toHaveLength(20);
});
