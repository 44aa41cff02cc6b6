import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { Random } from "../../../../src/core/random.js";
import { STRETCH_BYTES } from "../../../../src/prices/read/input/bytes.js";
import { scanPlain } from "../../../../src/prices/read/input/plain-scan.js";
import { scanInStretches } from "../../../../src/prices/read/input/scan-ahead.js";
import { Scanner } from "../../../../src/prices/read/input/scanner.js";
import { readPrices } from "../../../../src/prices/read/read.js";
import { withThreads } from "../../../../src/runner/threads.js";
import { fileOf, refusalOf, weekdays } from "../../support.js";

const CELLS = ["", "12.5", "7", "$3.25", "-1.5", "NA", '"8.5"', '"a,b"', "0.12345678901234567", " 4 ", 'x"y', "1e3"];

function textOf(seed, size, width) {
  const random = new Random(seed);
  const pick = (choices) => choices[Math.floor(random.next() * choices.length)];
  let text = "";
  while (text.length < size) {
    const cells = Array.from({ length: 1 + Math.floor(random.next() * width) }, () => pick(CELLS));
    if (random.next() < 0.05) cells.push('"two\nlines"');
    text += cells.join() + pick(["\n", "\n", "\r\n"]);
  }
  return text;
}

/** Every record, in short. The decimal mark is settled in the second stretch. */
async function recordsOf(feed) {
  const scanner = new Scanner(",");
  const records = [];
  let bytes = 0;
  const drain = () => {
    while (scanner.next()) {
      const cells = scanner.cells();
      records.push(
        `${scanner.line} ${cells.map((cell, at) => [cell, scanner.number(at), scanner.isQuoted(at) && cell])}`,
      );
      const before = bytes;
      bytes += cells.join().length;
      if (before < 1.5 * STRETCH_BYTES && bytes >= 1.5 * STRETCH_BYTES) scanner.setDecimalMark(".");
    }
  };
  await feed(scanner, drain);
  scanner.end();
  drain();
  return records.join("\n");
}

it.each([8, 300])("takes from a helper the records that it would scan itself, up to %i cells wide", async (width) => {
  // A stretch ends inside quotes, and one line is longer than a stretch.
  const first = textOf(1, STRETCH_BYTES - 4000, width);
  const text = Buffer.from(
    `${first}"${"note\n".repeat(2000)}",1\n${textOf(2, 12 * STRETCH_BYTES, width)}${"x".repeat(STRETCH_BYTES)}\n1.5,2`,
  );
  // This helper scans all that is on offer at once, and does not wait for more.
  const wait = vi
    .spyOn(Atomics, "wait")
    .mockImplementation((cells, at, value) => (cells[at] === value ? "timed-out" : "not-equal"));
  const executor = { threads: 2, run: async (task, input) => task.run(input) };
  const taken = vi.spyOn(Scanner.prototype, "takeScanned");
  async function* chunks() {
    for (let at = 0; at < text.length; at += 100_000) yield text.subarray(at, at + 100_000);
  }
  const helped = await recordsOf((scanner, drain) => scanInStretches(chunks(), scanner, drain, { executor }));
  expect(taken.mock.calls.length).toBeGreaterThan(100);
  for (const spy of [wait, taken]) spy.mockRestore();
  const alone = await recordsOf((scanner, drain) => {
    scanner.push(text);
    drain();
  });
  expect(helped === alone).toBe(true);
});

it("reads a large file to the same bits, or the same refusal, on any number of threads", async () => {
  const random = new Random(3);
  const [stocks, dates] = [700, weekdays(1500)];
  const rows = Array.from({ length: 50 }, () =>
    Array.from({ length: stocks }, () => (random.next() < 0.1 ? "" : 100 * random.next())),
  );
  const header = `Date,${Array.from({ length: stocks }, (_, stock) => `S${stock}`)}\n`;
  const lines = rows.map(String);
  const text = header + dates.map((date, t) => `${date},${lines[t % 50]}\n`).join("");
  const read = (path, threads) => withThreads(threads, {}, (context) => readPrices(path, {}, context));
  const [one, three] = [await read(fileOf(gzipSync(text, { level: 0 })), 1), await read(fileOf(text), 3)];
  const expected = Float64Array.from(
    one.table.tickers.flatMap((ticker) => dates.map((_, t) => rows[t % 50][ticker.slice(1)] || Number.NaN)),
  );
  for (const { table } of [one, three])
    expect(table.prices.every((price, at) => Object.is(price, expected[at]))).toBe(true);
  expect([three.table.tickers.length, three.table.dates]).toEqual([stocks, dates]);
  const spoiled = text.replace(`${dates[1400]},`, `${dates[1400]},oops`);
  expect(await refusalOf(read(fileOf(spoiled), 3))).toMatch(/line 1402: "oops/);
});

it("scans plain text in WebAssembly to the very same cells, and leaves any other text", () => {
  const piece = fc.constantFrom(..."0123456789", ..."0123456789", ..."..,$-e/:", "é", "x y", "123456789012");
  const cell = fc.array(piece, { maxLength: 10 }).map((pieces) => pieces.join(""));
  const line = fc.tuple(fc.array(cell, { minLength: 1, maxLength: 70 }), fc.constantFrom("\n", "\r\n"));
  const manners = fc.record({ mark: fc.constantFrom(46, 44, -1), wanted: fc.constantFrom(~0, ~0, 6) });
  const all = (text, manner, scanned) => {
    const scanner = new Scanner(";", manner);
    scanner.push(text, scanned);
    const cells = [];
    while (scanner.next())
      for (let at = 0; at < scanner.count; at++) cells.push([scanner.line, scanner.text(at), scanner.values[at]]);
    return cells;
  };
  fc.assert(
    fc.property(fc.array(line, { maxLength: 8 }), manners, (lines, manner) => {
      const text = Buffer.from(`${lines.map(([cells, end]) => cells.join(";") + end).join("")}1;2`);
      const scanned = scanPlain(text, ";", manner);
      expect(scanned.records).toBe(lines.length);
      expect(all(text, manner, scanned)).toEqual(all(text, manner));
    }),
    { seed: 1, numRuns: 400 },
  );
  for (const text of ['1;"2"\n', "1; 2\n", "1\r2\n"])
    expect(scanPlain(Buffer.from(text), ";", { mark: 46, wanted: ~0 })).toBeUndefined();
});
