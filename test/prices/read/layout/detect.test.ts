import { describe, expect, it } from "vitest";
import { Random } from "../../../../src/core/random.js";
import { lines, read, refusal, weekdays } from "../../support.js";

const [D1, D2] = ["2021-01-14", "2021-01-15"];
const ONE = { ACME: { [D1]: 10.5, [D2]: 11.25 } };
const TWO = { AAA: { [D1]: 10.5, [D2]: 11.25 }, BBB: { [D1]: 20.5, [D2]: 21.75 } };
const WIDE = [`${D1},10.5,20.5`, `${D2},11.25,21.75`];
const CANDLES = [`${D1},9,12,8,10.5,500`, `${D2},10,13,7,11.25,600`];
const long = (row) =>
  Object.entries(TWO).flatMap(([ticker, prices]) =>
    Object.entries(prices).map(([date, price]) => row(date, ticker, price)),
  );

describe("one stock", () => {
  it.each([
    "Date,Open,High,Low,Close,Volume",
    "DATE,OPEN,HIGH,LOW,CLOSE,VOL",
    " date , 1. open,2. high,3. low,4. close,5. volume",
    "Datum,Eröffnung,Hoch,Tief,Schlusskurs,Stücke",
    "Date,Ouv., Plus Haut,Plus Bas,Dernier,Vol.",
    "Fecha,Apertura,Máximo,Mínimo,Cierre,Volumen",
    "Data,Abertura,Máxima,Mínima,Fechamento,Volume",
    "Data,Otwarcie,Max.,Min.,Ostatnio,Wol.",
    "交易日期,开盘价(元),最高价(元),最低价(元),收盘价(元),成交量",
    "Date,Prev Close,Close,Last,Adj. Close**,Volume",
    "Date,Close,High,Low,Close (adjusted),Volume",
    "Datum,Schluss,Hoch,Tief,Bereinigter Schlusskurs,Volumen",
    "Date,Cours de clôture,Haut,Bas,Clôture ajustée,Volume",
    "日付,終値,高値,安値,調整後終値,出来高",
    "Date,Last,Bid,Price %,Closing Price (EUR),Trades",
    "Date,RSI,SMA,EMA,PRICE,MACD",
    ",Open,High,Low,Close,Volume",
    "Index,ACME.Open,ACME.High,ACME.Low,ACME.Close,ACME.Volume",
    "ACME.Open,ACME.High,ACME.Low,ACME.Close,ACME.Volume",
    "Open,High,Low,Close,Volume",
  ])("finds the price under %s", async (header) => {
    expect((await read(lines(header, CANDLES))).prices).toEqual(ONE);
  });

  it.each([
    ["no header", lines(`${D1},10.5`, `${D2},11.25`)],
    ["newest first", lines("Date,Close", `${D2},11.25`, `${D1},10.5`)],
    ["a numbered index", lines(",Date,Value", `0,${D1},10.5`, `1,${D2},11.25`)],
    ["R's row names", lines('"Date","Close"', `"1",${D1},10.5`, `"2",${D2},11.25`)],
    ["an id that counts the rows", lines("id,date,close", `7,${D1},10.5`, `8,${D2},11.25`)],
    ["a currency and an exchange", lines("Date,Close,Valuuta,Pörssi", `${D1},10.5,EUR,XHEL`, `${D2},11.25,EUR,XHEL`)],
    ["a constant of unknown meaning", lines("Date,Close,Flag", `${D1},10.5,OK`, `${D2},11.25,OK`)],
    ["a row of units", lines("Date,Close,Volume", ",USD,shares", `${D1},10.5,5`, `${D2},11.25,6`)],
    ["a group name", lines(",Prices,", "Date,Close,Volume", `${D1},10.5,5`, `${D2},11.25,6`)],
    [
      "details above",
      lines("Exported,2021-02-01", "Currency,USD", "Name,Acme Corp", "Date,Close", `${D1},10.5`, `${D2},11.25`),
    ],
    ["a second date", lines("Loaded,Date,Close", `2021-02-01,${D1},10.5`, `2021-02-01,${D2},11.25`)],
    ["an empty adjusted close", lines("Date,Close,Adj Close", `${D1},10.5,`, `${D2},11.25,`)],
    [
      "a column with no header at the end",
      lines("Date;Low;High;Close", `${D1};8;12;10.5;10.1`, `${D2};8;12;11.25;11.1`),
    ],
    ["a dividend notice", lines("Date,Open,Close", `${D1},9,10.5`, `${D2},0.2 Dividend`, `${D2},9,11.25`)],
    [
      "dividends first",
      lines(
        "Date,Dividend",
        weekdays(70, "2020-01-06").map((date) => `${date},0.2`),
        "",
        "Date,Close",
        `${D1},10.5`,
        `${D2},11.25`,
      ),
    ],
    ["dividends last", lines("Date,Close", `${D1},10.5`, `${D2},11.25`, "", "Date,Dividend", "2021-01-20,0.2")],
    ["a long preamble", lines(Array(300).fill("Terms of use"), "Date,Close", `${D1},10.5`, `${D2},11.25`)],
    ["two downloads joined", lines("Date,Close", `${D1},10.5`, "Date,Close", `${D1},10.5`, `${D2},11.25`)],
  ])("reads a file with %s", async (_, content) => {
    expect((await read(content)).prices).toEqual(ONE);
  });

  it.each(["Ticker: ZED", "Symbol,ZED", "ZED - Price history"])("takes the ticker from the title %s", async (title) => {
    expect((await read(lines(title, "", "Date,Close", `${D1},10.5`), {}, "download.csv")).table.tickers).toEqual([
      "ZED",
    ]);
  });

  it("does not take any word in capitals for the ticker", async () => {
    expect((await read(lines("DRAFT", "Date,Close", `${D1},10.5`))).table.tickers).toEqual(["ACME"]);
  });

  it("uses the adjusted close even where it starts late", async () => {
    const dates = weekdays(200);
    const rows = dates.map((date, t) => `${date},20.5,${t < 100 ? "" : 10.5}`);
    const { prices, warnings } = await read(lines("Date,Close,Adj Close", rows));
    expect([prices.ACME[dates[199]], warnings.join()]).toEqual([
      20.5,
      expect.stringContaining('"Adj Close" starts empty'),
    ]);
  });
});

describe("open, high, low and close in an unknown language", () => {
  const random = new Random(1);
  let close = 50;
  const days = weekdays(40).map((date) => {
    const open = Number((close + 0.1 * random.normal()).toFixed(2));
    close = Number((open + random.normal()).toFixed(2));
    return { date, open, close, high: Math.max(open, close) + 0.25, low: Math.min(open, close) - 0.25 };
  });
  const rows = days.map(({ date, open, close, high, low }) =>
    [date, close, open, high, low, 1000 + random.below(900)].join(),
  );
  const closes = { ACME: Object.fromEntries(days.map(({ date, close }) => [date, close])) };

  it.each([["Siku,Mwisho,Mwanzo,Juu,Chini,Kiasi"], ["SIKU,MWISHO,MWANZO,JUU,CHINI,KIASI"], []])(
    "are told apart by their numbers, with a warning: %s",
    async (...header) => {
      for (const body of [rows, rows.toReversed()]) {
        const { prices, warnings } = await read(lines(header, body));
        expect([prices, warnings]).toEqual([closes, [expect.stringContaining("--price-column")]]);
      }
    },
  );

  it("are refused where there are too few rows to tell, and read with --price-column", async () => {
    const content = lines("Siku,Mwisho,Mwanzo,Juu,Chini,Kiasi", rows.slice(0, 4));
    expect(await refusal(content)).toMatch(/one stock's open, high, low and close.*\n.*`priceColumn`/);
    for (const priceColumn of ["mwisho", "2"])
      expect((await read(content, { priceColumn })).prices.ACME[days[1].date]).toBe(days[1].close);
  });

  it("are not read as stocks where only some names are known", async () => {
    const body = rows.slice(0, 1);
    expect(
      await refusal(
        lines(
          "Date,Mwisho,Mwanzo,High,Chini,Volume",
          body.map((row) => row.replace(/,[^,]+/, ",99")),
        ),
      ),
    ).toMatch(/`priceColumn`/);
  });

  it("may be a price and a volume alone", async () => {
    const body = days.map(({ date, close }, t) => [date, close, 5000 * (1 + (t % 3))].join());
    for (const header of ["Siku,Bei,Kiasi", "Siku,Bei,Volume"])
      expect((await read(lines(header, body))).prices).toEqual(closes);
  });

  it("earn a warning where a column beside a known close may be its adjusted twin", async () => {
    const { warnings } = await read(
      lines(
        "Date,Close,Sahihi",
        days.map(({ date, close }) => [date, close, 0.9 * close].join()),
      ),
    );
    expect(warnings).toEqual([expect.stringMatching(/"Sahihi" is the adjusted close/)]);
  });

  it("are refused where another column may be the adjusted close", async () => {
    const body = rows.map((row, t) => `${row},${days[t].close * 0.8}`);
    expect(await refusal(lines("Siku,Mwisho,Mwanzo,Juu,Chini,Kiasi,Sahihi", body))).toMatch(/`priceColumn`/);
  });
});

describe("several stocks", () => {
  it.each([
    [
      "a stacked series",
      lines(
        "Date,level_1,0",
        long((...cells) => cells.join()),
      ),
    ],
    ["a counter of any name", lines("t,Date,AAA,BBB", `1,${WIDE[0]}`, `2,${WIDE[1]}`)],
    [
      "each date written once",
      lines("Date,Ticker,Close", `${D1},AAA,10.5`, ",BBB,20.5", `${D2},AAA,11.25`, ",BBB,21.75"),
    ],
    ["a plain header", lines("Date,AAA,BBB", WIDE)],
    ["an unnamed index", lines(",AAA,BBB", WIDE)],
    ["no label over the index", lines('"AAA","BBB"', WIDE)],
    ["pandas's row numbers", lines("Unnamed: 0,Date,AAA,BBB", `0,${WIDE[0]}`, `1,${WIDE[1]}`)],
    ["dates last", lines("BBB,AAA,Date", `20.5,10.5,${D1}`, `21.75,11.25,${D2}`)],
    ["empty rows and columns", lines(",,,,", ",Date,AAA,,BBB", "", `,${D1},10.5,,20.5`, ",,,,", `,${D2},11.25,,21.75`)],
    ["a title and a total", lines("My prices,,", "", "Date,AAA,BBB", WIDE, "Total,21.75,42.25", "Source: made up")],
    ["a comment between the rows", lines("Date,AAA,BBB", WIDE[0], "# checked, all fine", WIDE[1])],
    ["units below", lines("Date,AAA,BBB", ",USD,EUR", WIDE)],
    ["sectors above", lines(",Energy,Banks", "Date,AAA,BBB", WIDE)],
    ["names and codes", lines("Name,Aaa plc,Bbb Inc", "Code,AAA,BBB", "Currency,GBP,USD", WIDE)],
    ["the field above", lines(",Close,", "Date,AAA,BBB", WIDE)],
    [
      "the field below",
      lines("Start Date,1/1/2021", "", ",AAA,BBB", ",Last Price,Last Price", "Dates,PX_LAST,PX_LAST", WIDE),
    ],
    [
      "fields over tickers",
      lines(
        "Price,Close,Close,Volume,Volume",
        "Ticker,AAA,BBB,AAA,BBB",
        "Date,,,,",
        WIDE.map((row) => `${row},5,6`),
      ),
    ],
    [
      "merged fields",
      lines(
        ",Close,,Volume,",
        "Date,AAA,BBB,AAA,BBB",
        WIDE.map((row) => `${row},5,6`),
      ),
    ],
    [
      "merged tickers",
      lines(",AAA,,BBB,", "Date,Open,Close,Open,Close", `${D1},1,10.5,2,20.5`, `${D2},1,11.25,2,21.75`),
    ],
    [
      "suffixes",
      lines(
        "Date,AAA_Close,BBB_Close,AAA_Volume",
        WIDE.map((row) => `${row},5`),
      ),
    ],
    [
      "prefixes",
      lines(
        "Date,Adj Close AAA,Adj Close BBB,Close AAA",
        WIDE.map((row) => `${row},5`),
      ),
    ],
    ["tuples", lines(`Date,"('Close', 'AAA')","('Close', 'BBB')"`, WIDE)],
    [
      "a volume and notes",
      lines(
        "Date,AAA,BBB,Volume,Seen by",
        WIDE.map((row) => `${row},500,me`),
      ),
    ],
    ["blocks", lines("Date,AAA,,Date,BBB", `${D1},10.5,,${D2},21.75`, `${D2},11.25,,${D1},20.5`)],
    [
      "blocks under tickers",
      lines("AAA,,BBB,", "Date,PX_LAST,Date,PX_LAST", `${D1},10.5,${D2},21.75`, `${D2},11.25,${D1},20.5`),
    ],
    ["blocks with tickers over the dates", lines("AAA,,BBB,", `${D1},10.5,${D2},21.75`, `${D2},11.25,${D1},20.5`)],
    ["blocks of serials", lines("Date,AAA,Date,BBB", "44210,10.5,44211,21.75", "44211,11.25,44210,20.5")],
    [
      "dates across the top",
      lines(`Name,Ticker,${D1},${D2}`, "Aaa plc,AAA,10.5,11.25", "Bbb Inc,BBB,20.5,21.75", "Total,,31,33"),
    ],
    [
      "rows of ticker and date",
      lines(
        "date,ticker,price",
        long((...cells) => cells.join()),
      ),
    ],
    ["the same with no header", lines(long((date, ticker, price) => [ticker, date, price].join()))],
    [
      "the same in an unknown language",
      lines(
        "siku,hisa,bei",
        long((...cells) => cells.join()),
      ),
    ],
    [
      "a name and a currency too",
      lines(
        "Currency,Name,Symbol,Date,Close,Adj Close",
        long((date, ticker, price) => `USD,${ticker} Inc,${ticker},${date},1,${price}`),
      ),
    ],
    [
      "each ticker written once",
      lines("Ticker,Date,Close", `AAA,${D1},10.5`, `,${D2},11.25`, `BBB,${D1},20.5`, `,${D2},21.75`),
    ],
    [
      "a stacked frame",
      lines(
        "Price,,Close,Open",
        "Date,Ticker,,",
        long((...cells) => `${cells.join()},1`),
      ),
    ],
  ])("reads %s", async (_, content) => {
    expect((await read(content)).prices).toEqual(TWO);
  });

  it("keeps tickers as typed, also those that look like headers, numbers or missing values", async () => {
    const tickers = [
      "NA",
      "TRUE",
      "005930",
      "BRK.B",
      "0700.HK",
      "LOW",
      "OPEN",
      "NAV",
      "DAY",
      "ID",
      "__proto__",
      "null",
      "RET",
      "1.5",
    ];
    const wide = lines(
      `Date,${tickers}`,
      ...[D1, D2].map((date) => `${date},${tickers.map((_, at) => `${at + 1}.5`)}`),
    );
    expect((await read(wide)).table.tickers).toEqual(tickers.toSorted());
    for (const first of tickers) {
      const rows = [first, "ZED"].flatMap((ticker) => [`${D1},${ticker},1.5`, `${D2},${ticker},2.5`]);
      expect((await read(lines("date,ticker,price", rows))).table.tickers).toEqual([first, "ZED"].sort());
    }
  });

  it.each(["Growth,Value", "AAA,NAV", "LOW,OPEN", "LOW,SON", "Bond,Stock", "Open Text,T. Rowe Price"])(
    "takes %s for stocks",
    async (names) => {
      expect((await read(lines(`Date,${names}`, WIDE))).table.tickers).toEqual(names.split(","));
    },
  );

  it("does not take stocks that start alike and move together for one stock's open, high, low and close", async () => {
    const random = new Random(2);
    for (let market = 0; market < 100; market++) {
      const names = Array.from({ length: 4 + random.below(8) }, (_, at) =>
        (market % 2 ? "S" : "Firm").concat("x".repeat(at).toUpperCase()),
      );
      const prices = names.map(() => 100);
      const rows = weekdays(50).map((date) => {
        const common = random.normal();
        for (const at of prices.keys()) prices[at] *= Math.exp(0.01 * (common + (at < 2 ? 0.1 : 1) * random.normal()));
        return [date, ...prices.map((price) => price.toFixed(2))].join();
      });
      expect((await read(lines(`Date,${names}`, rows))).table.tickers).toEqual(names);
    }
  });

  it("reads blocks of different lengths", async () => {
    const content = lines("Date,AAA,Date,BBB", `${D1},10.5,${D1},20.5`, `,,${D2},21.75`, ",,2021-01-18,22");
    expect((await read(content)).prices).toEqual({ AAA: { [D1]: 10.5 }, BBB: { ...TWO.BBB, "2021-01-18": 22 } });
  });

  it("finds a ticker column of unknown name that changes only after many rows", async () => {
    const rows = ["AAA", "BBB"].flatMap((ticker) => weekdays(100).map((date) => `${ticker},${date},1.5`));
    expect((await read(lines("Hisa,Date,Close", rows))).table.tickers).toEqual(["AAA", "BBB"]);
  });

  it("does not split one stock by a column that merely changes", async () => {
    const rows = weekdays(200).map((date, t) => `${t < 100 ? "OLD" : "NEW"},${date},1.5`);
    expect(await refusal(lines("Era,Date,Close", rows))).toMatch(/whether column "Era".*\n.*`tickerColumn`.*`ticker`/);
  });

  it("keeps a company's bonds out of its share's prices", async () => {
    const rows = [`AAA,N1,${D1},1000.5`, `AAA,EQ,${D1},10.5`, `AAA,BL,${D1},9.5`, `GOLD,GB,${D1},7.5`];
    const { prices, warnings } = await read(lines("SYMBOL,SERIES,TIMESTAMP,CLOSE", rows));
    expect([prices, warnings]).toEqual([
      { AAA: { [D1]: 10.5 }, GOLD: { [D1]: 7.5 } },
      [expect.stringContaining("Skipped 2 rows")],
    ]);
  });

  it("says which columns it left out or found empty", async () => {
    const { warnings } = await read(
      lines(
        "Date,AAA,BBB,CCC,,Volume",
        WIDE.map((row) => `${row},,7.5,500`),
      ),
    );
    expect(warnings).toEqual([expect.stringMatching(/column 5, "Volume"/), expect.stringMatching(/no price: CCC/)]);
  });
});

describe("flags", () => {
  const content = lines(
    "Booked,Settled,Desk,Paper,Open,Close",
    `${D1},${D2},X,AAA,9.5,10.5`,
    `${D1},${D2},X,BBB,19.5,20.5`,
  );

  it("choose the columns by name or number", async () => {
    const expected = { AAA: { [D2]: 9.5 }, BBB: { [D2]: 19.5 } };
    expect((await read(content, { dateColumn: "settled", tickerColumn: "Paper", priceColumn: "Open" })).prices).toEqual(
      expected,
    );
    expect((await read(content, { dateColumn: "2", tickerColumn: "4", priceColumn: "5" })).prices).toEqual(expected);
  });

  it.each(["dateColumn", "tickerColumn", "priceColumn"])("list the columns where %s names none", async (option) => {
    expect(await refusal(content, { [option]: "Nope" })).toMatch(/no column "Nope".*\n.*"Settled"/);
  });

  it("choose a field for every ticker", async () => {
    const grouped = lines(
      ",AAA,AAA,BBB,BBB",
      "Date,Open,Close,Open,Close",
      `${D1},10.5,1,20.5,2`,
      `${D2},11.25,1,21.75,2`,
    );
    expect((await read(grouped, { priceColumn: "Open" })).prices).toEqual(TWO);
  });

  it("name a file's only stock, and no other", async () => {
    expect((await read(lines("Date,Close", `${D1},1.5`), { ticker: "ZED" })).table.tickers).toEqual(["ZED"]);
    expect(await refusal(content, { ticker: "ZED" })).toMatch(/`tickerColumn`/);
    expect(await refusal(lines("Date,AAA,BBB", WIDE), { ticker: "ZED" })).toMatch(/holds 2 stocks/);
  });
});

it.each([
  ["no dates", lines("AAA,BBB", "10.5,20.5"), /no date column.*\n.*`dateColumn`/],
  ["unreadable dates", lines("Date,Close", "yesterday,10.5"), /line 2: "yesterday".* not a date/],
  ["no close", lines("Date,Open,High,Low,Volume", `${D1},9,12,8,500`), /no closing price.*\n.*`priceColumn`/],
  ["nothing but words", lines("Date,Close", "soon,high"), /line 2: "soon".* not a date/],
  ["volumes only", lines("Date,Volume", `${D1},500`), /no column of prices/],
  ["two closes", lines("Date,Close,Close", WIDE), /columns 2 .* and 3 .*\n.*`priceColumn`/],
  ["several numbers and no header", lines(WIDE), /no header/],
  [
    "tickers and unknown numbers",
    lines("date,ticker,aa,bb", `${D1},AAA,1.5,2.5`),
    /no column of prices.*\n.*`priceColumn`/,
  ],
  ["fields down the side", lines(`Field,${D1},${D2}`, "Open,1.5,2.5", "Close,1.5,2.5"), /rows are not stocks/],
])("refuses a table with %s", async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});
