import { truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { LIMITS } from "../../../../src/prices/limits.js";
import { readPrices } from "../../../../src/prices/read/read.js";
import { fileOf, lines, read, refusal, refusalOf, weekdays, workbookOf } from "../../support.js";

const ACME = { ACME: { "2021-01-14": 10.5, "2021-01-15": 11.25 } };
const PLAIN = lines("Date,Close", "2021-01-14,10.5", "2021-01-15,11.25");

describe("separators and line ends", () => {
  it.each([
    ["semicolons", PLAIN.replaceAll(",", ";")],
    ["tabs", PLAIN.replaceAll(",", "\t")],
    ["pipes", PLAIN.replaceAll(",", "|")],
    ["a sep= line", `sep=~\n${PLAIN.replaceAll(",", "~")}`],
    ["CR alone", PLAIN.replaceAll("\n", "\r")],
    ["CR CR LF", PLAIN.replaceAll("\n", "\r\r\n")],
    ["no final line end", PLAIN.trim()],
    ["a zero byte after a cell", PLAIN.replace("Close", "Close\0")],
    ["padding and quotes", PLAIN.replace(/[^,\n]+/g, ' "$&" ')],
    ["semicolons in every note", lines("Date,Close,Note;x", "2021-01-14,10.5,a;b", "2021-01-15,11.25,c;d")],
    ["a Markdown table", lines("| Date | Close |", "|---|---|", "| 2021-01-14 | 10.5 |", "| 2021-01-15 | 11.25 |")],
    ["a code fence", `\`\`\`csv\n${PLAIN}\`\`\`\n`],
    ["gzip under any name", gzipSync(PLAIN)],
    ["a zip", zipSync({ "ACME.csv": Buffer.from(PLAIN), "readme.txt": Buffer.from("Hello") })],
  ])("reads %s", async (_, content) => {
    expect((await read(content)).prices).toEqual(ACME);
  });
});

describe("encodings", () => {
  it.each([
    ["utf-8", true],
    ["utf-16le", true],
    ["utf-16be", true],
    ["utf-16le", false],
    ["utf-16be", false],
    ["utf-32le", true],
  ])("reads %s (byte-order mark: %s)", async (encoding, addBOM) => {
    const { prices, report } = await read(iconv.encode(PLAIN, encoding, { addBOM }));
    expect([prices, report.encoding]).toEqual([ACME, encoding]);
  });

  it.each([
    ["windows-1252", "Date;Ouverture;Clôture"],
    ["windows-1250", "Data;Najwyższy;Zamknięcie"],
    ["windows-1251", "Дата;Откр.;Цена"],
    ["windows-1254", "Tarih;Açılış;Kapanış"],
    ["macintosh", "Fecha;Apertura;Último"],
    ["gb18030", "日期;开盘价;收盘价"],
    ["big5", "日期;開盤價;收盤價"],
    ["shift_jis", "日付;始値;終値"],
    ["euc-kr", "날짜;시가;종가"],
  ])("tells %s from the header", async (encoding, header) => {
    const { prices, report } = await read(
      iconv.encode(lines(header, "2021-01-14;1;10,5", "2021-01-15;2;11,25"), encoding),
    );
    expect([prices, report.priceColumn]).toEqual([ACME, header.split(";")[2]]);
  });

  it("says so when it guesses the code page of a ticker, and takes --encoding", async () => {
    const content = iconv.encode(lines("Date,ŻYWIEC", "2021-01-14,10.5"), "windows-1250");
    expect((await read(content)).warnings[0]).toMatch(/windows-1252.*--encoding/);
    expect((await read(content, { encoding: "cp1250" })).table.tickers).toEqual(["ŻYWIEC"]);
    expect(await refusal(content, { encoding: "klingon" })).toMatch(/`encoding` "klingon"/);
  });

  it("notices a code page that first shows after megabytes of ASCII", async () => {
    const rows = weekdays(1000).flatMap((date) => Array.from({ length: 100 }, (_, stock) => `${date},S${stock},10.5`));
    const { table } = await read(iconv.encode(lines("date,ticker,price", rows, "2021-01-04,Nestlé,80.5"), "latin1"));
    expect(table.tickers).toContain("Nestlé");
  });
});

describe("workbooks", () => {
  const [first, second] = [new Date("2021-01-14"), new Date("2021-01-15")];

  it("reads dates, numbers and tickers of every cell type", async () => {
    const rows = [
      ["Prices"],
      [],
      ["Date", true, 7203, "005930"],
      [first, 1.234, 2.5, null],
      [new Date(second - 1), 1.235, "n/a", 71500],
    ];
    expect((await read(workbookOf({ Sheet1: rows }), {}, "book.xlsx")).prices).toEqual({
      TRUE: { "2021-01-14": 1.234, "2021-01-15": 1.235 },
      7203: { "2021-01-14": 2.5 },
      "005930": { "2021-01-15": 71500 },
    });
  });

  it("takes a ticker from each sheet's name, and passes over the other sheets", async () => {
    const sheet = (price) => [
      ["Date", "Close"],
      [first, price],
    ];
    const book = workbookOf({
      Notes: [["Made up"]],
      AAA: sheet(1.5),
      BBB: sheet(2.5),
      Volume: [
        ["Date", "AAA"],
        [first, 900],
      ],
    });
    const { prices, skipped } = await read(book, {}, "book.xlsx");
    expect(prices).toEqual({ AAA: { "2021-01-14": 1.5 }, BBB: { "2021-01-14": 2.5 } });
    expect(skipped.map(({ path }) => path.match(/\[(.*)\]/)[1])).toEqual(["Notes", "Volume"]);
    expect((await read(book, { sheet: "BBB" }, "book.xlsx")).table.tickers).toEqual(["BBB"]);
    expect(await refusal(book, { sheet: "CCC" }, "book.xlsx")).toMatch(/no sheet "CCC".*\n.*"AAA"/);
  });

  it("takes a lone sheet's ticker from the file's name", async () => {
    const book = workbookOf({
      Export: [
        ["Date", "Close"],
        [first, 10.5],
        [second, 11.25],
      ],
    });
    expect((await read(book, {}, "ACME.xlsx")).prices).toEqual(ACME);
  });

  it("refuses dates of which a spreadsheet has swapped the first twelve of each month", async () => {
    const book = workbookOf({
      Sheet1: [
        ["Date", "Close"],
        [new Date("2021-12-01"), 10.5],
        ["13/01/2021", 11.5],
      ],
    });
    expect(await refusal(book, {}, "ACME.xlsx")).toMatch(/day and month swapped/);
  });
});

describe("refusals", () => {
  it.each([
    ["an empty file", "", /ACME\.csv: it is empty/],
    ["a header alone", "Date,Close\n", /is empty/],
    ["a cut old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), /workbook is damaged.*\n.*CSV/],
    ["binary data", Buffer.from([1, 2, 0, 0, 0, 7, 0, 0]), /not a text file/],
    ["a web page", "<!DOCTYPE html>\n<p>Too many requests</p>", /web page/],
    ["a cut gzip", gzipSync(PLAIN).subarray(0, 30), /cut short/],
    ["a cut workbook", workbookOf({ A: [["x"]] }).subarray(0, 200), /damaged/],
    [
      "a sheet with a far cell",
      workbookOf({ A: [["x"]] }, '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'),
      /limit of 20,000,000 cells/,
    ],
    ["an endless line", gzipSync(PLAIN + "7".repeat(2 * LIMITS.lineBytes)), /line 4: .*limit of 16 MiB/],
    ["an endless first line", gzipSync("x".repeat(2 * LIMITS.lineBytes)), /line 1: .*limit of 16 MiB/],
    ["endless blank lines", gzipSync(PLAIN + "\n".repeat(LIMITS.skippedRows + 1)), /limit of 5,000,000 rows/],
    ["a line of separators", PLAIN + ",".repeat(3_000_000), /line 4: .*million cells/],
    ["an endless ticker", lines(`Date,${"A".repeat(300)}`, "2021-01-14,1"), /limit of 200 characters/],
  ])("names the fault in %s", async (_, content, message) => {
    expect(await refusal(content)).toMatch(message);
  });

  it("refuses a file over the size limit before reading it", async () => {
    const path = fileOf(PLAIN);
    truncateSync(path, LIMITS.fileBytes + 1);
    expect(await refusalOf(readPrices(path))).toMatch(/limit of 8 GiB/);
  });

  it("refuses too many tickers or cells, and reads 20,000 tickers and 40,000 dates", async () => {
    const tickers = (count) => Array.from({ length: count }, (_, stock) => `S${stock}`);
    const wide = (count) => lines(`Date,${tickers(count)}`, `2021-01-14${",1.5".repeat(count)}`);
    const dates = weekdays(40_000, "1860-01-02");
    expect((await read(wide(20_000))).table.tickers).toHaveLength(20_000);
    expect(
      (
        await read(
          lines(
            "Date,Close",
            dates.map((date) => `${date},1.5`),
          ),
        )
      ).table.dates,
    ).toEqual(dates);
    expect(await refusal(wide(LIMITS.tickers + 1))).toMatch(/limit of 100,000 tickers/);
    const diagonal = tickers(25_000).map((ticker, at) => `${dates[at]},${ticker},1.5`);
    expect(await refusal(lines("date,ticker,price", diagonal))).toMatch(/limit of .* cells/);
  });
});
