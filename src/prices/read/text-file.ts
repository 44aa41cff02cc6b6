import { type Notice, notice } from "../../core/notices.js";
import { flagOf } from "../../core/option-names.js";
import { counted, listed } from "../../core/text.js";
import { Axes, DateDictionary } from "./body/axes.js";
import { resolveDates, UnknownOrder } from "./body/date-order.js";
import { type Basis, DecimalJudge } from "./body/decimal.js";
import { type Piece, toPiece } from "./body/piece.js";
import { BodyReader } from "./body/reader.js";
import type { Peeked } from "./input/bytes.js";
import { type Detected, detectLayout, type KnownLayouts } from "./layout/detect.js";
import type { Naming, Plan } from "./layout/plan.js";
import { checkArePrices } from "./not-prices.js";
import { type Opened, openText, type ReadContext } from "./opened.js";
import type { Conventions, Settings } from "./options.js";
import { withHeaderCurrencies } from "./particulars.js";
import { empty, type Problem, quoted, Refusal, unreadable, wrongOption } from "./refusal.js";
import type { FileReport, Order } from "./types.js";

/** What came of one table, as plain data: a piece with its report, or a problem. */
export interface ReadAttempt {
  path: string;
  read?: { piece: Piece; report: FileReport; notices: Notice[] };
  problem?: Problem;
  /** The same for tables with the same separator, column names and style of date. */
  family?: string;
  /** What the table's own content proves. */
  proven: Conventions;
  /** What it leaves open, whether it was then refused or read by custom. */
  open: (keyof Conventions)[];
  /** What was taken from its siblings. */
  borrowed: Conventions;
}

export interface Job extends ReadContext {
  settings: Settings;
  dictionary: DateDictionary;
  layouts: KnownLayouts;
  /** What other files of the same family prove. */
  siblings?: Conventions;
}

export function newJob(settings: Settings): Job {
  // Rows of one day can be compared only if their times do not part them.
  const timeZone = settings.timeZone ?? (settings.repeatedDays && "none");
  return { settings, dictionary: new DateDictionary(timeZone), layouts: new Map() };
}

/** Reads one delimited text. A refusal is returned, not thrown. */
export function readText(path: string, bytes: Peeked, naming: Naming, job: Job): Promise<ReadAttempt> {
  return readTable(path, () => openText(bytes, job.settings.encoding, job), naming, job);
}

export async function readTable(
  path: string,
  open: () => Promise<Opened>,
  naming: Naming,
  job: Job,
): Promise<ReadAttempt> {
  const attempt: ReadAttempt = { path, proven: {}, open: [], borrowed: {} };
  let decimal: DecimalJudge | undefined;
  let family: (() => string) | undefined;
  try {
    const { settings, siblings } = job;
    const { text, decoded, rowsFor } = await open();
    const detected = detectLayout(text, naming, settings, job.layouts);
    const { plan } = detected;
    const { record, delimiter, mark = settings.mark, expected, feed } = rowsFor(detected);
    const axes = new Axes(job.dictionary.countingIn(plan.unixUnit));
    decimal = new DecimalJudge(record, delimiter, { ...settings, mark }, siblings?.mark);
    const reader = new BodyReader(plan, record, axes, decimal, settings, expected);
    const columns = plan.layout === "wide" ? "" : plan.width.named;
    family = (): string =>
      [delimiter, plan.layout, columns, plan.dateLabel, plan.priceLabel, axes.dateNumbered(0)?.style].join("\n");
    await feed(reader);
    reader.finish();
    recordBasis(attempt, "mark", decimal.mark, decimal.basis);
    const { skippedRows, notices } = reader.odd.finish(reader.rows, reader.short);
    if (reader.rows === 0) throw empty("it is empty: none of its rows has a price");
    if (!reader.reachedFullWidth && plan.layout === "wide") {
      const cause = "the header has more cells than any row, so the prices cannot be matched to their tickers";
      throw unreadable(cause, "Put quotes around names that contain the separator.", plan.header[0].line);
    }
    const dates = resolveDates({ dates: axes.dates(), lines: axes.lines }, settings, siblings?.order);
    recordBasis(attempt, "order", dates.format as Order, dates.basis);

    const piece = toPiece(reader, axes, dates.days, {
      returns: plan.returnColumn !== undefined,
      allDates: settings.returns === true,
    });
    piece.particulars = withHeaderCurrencies(piece, plan);
    const priced = new Set(piece.tickers);
    if (settings.returns) piece.percentHeader = /%|percent(?!age change)/i.test(plan.priceLabel ?? "");
    else if (!settings.counts) notices.push(...checkArePrices(piece, plan, reader.percentage));
    if (typeof plan.blocks[0].date === "number" && !settings.counts) {
      const blank = axes.tickers.filter((ticker) => !priced.has(ticker));
      if (blank.length) {
        const text = `${counted(blank.length, "stock has", "stocks have")} no price: ${listed(blank)}.`;
        notices.push(notice("stocks-without-prices", text, { tickers: blank }));
      }
    }
    const renamed = settleTickers(piece, detected, settings);
    const foreign = decoded.guessed ? piece.tickers.filter((ticker) => /[^ -~]/.test(ticker)) : [];
    if (foreign.length) {
      const text = `It was read as ${decoded.encoding}. If ${quoted(foreign[0])} is misspelt, use [[encoding]].`;
      notices.push(notice("encoding-guessed", text, { tickers: foreign }));
    }
    const report: FileReport = {
      path,
      layout: plan.layout,
      encoding: decoded.encoding,
      delimiter,
      dateColumn: plan.dateLabel,
      dateFormat: dates.format,
      decimal: decimal.mark ?? ".",
      priceColumn: plan.priceLabel,
      volumeColumn: piece.tradedValue ? volumeLabel(plan) : null,
      tickersFrom: plan.tickersFrom,
      tickers: piece.tickers.length,
      rows: reader.rows,
      skippedRows,
      ...renamed,
    };
    attempt.read = {
      piece,
      report,
      notices: [plan.notices, notices, dates.notices, decimal.notice ?? []].flat(),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    attempt.problem = error.problem;
    if (decimal?.undecided) attempt.open.push("mark");
    if (error instanceof UnknownOrder) attempt.open.push("order");
  }
  return { ...attempt, family: family?.() };
}

function volumeLabel({ blocks }: Plan): string | null {
  const labels = blocks.flatMap(({ prices }) => prices.flatMap(({ traded }) => traded?.label ?? []));
  return [...new Set(labels)].join(", ") || null;
}

function recordBasis<Key extends keyof Conventions>(
  attempt: ReadAttempt,
  key: Key,
  value: Conventions[Key],
  basis?: Basis,
): void {
  if (basis === "content") attempt.proven[key] = value;
  if (basis === "siblings") attempt.borrowed[key] = value;
  if (basis === "custom") attempt.open.push(key);
}

/** Applies `ticker`, and checks a guessed ticker column against the whole file. Gives what changes in the report. */
function settleTickers(piece: Piece, { plan, fallback }: Detected, { ticker }: Settings): Partial<FileReport> {
  const { tickers, days, prices } = piece;
  if (ticker !== undefined) {
    if (tickers.length > 1) {
      throw wrongOption(
        `it holds ${counted(tickers.length, "stock")}: ${listed(tickers)}`,
        "Leave out [[ticker]], which names a file's only stock.",
      );
    }
    tickers[0] = ticker;
    return { tickersFrom: flagOf("ticker") };
  }
  if (!plan.tickerColumn?.unconfirmed) return {};
  if (tickers.length === 1) {
    if (!fallback) return {};
    tickers[0] = fallback.ticker;
    return { layout: "single", tickersFrom: fallback.origin };
  }
  const datesShared = prices.filter((price) => !Number.isNaN(price)).length > days.length;
  if (datesShared) return {};
  throw unreadable(
    `cannot tell whether ${plan.tickersFrom} (${listed(tickers.map(quoted), 3)}) holds tickers`,
    "If it does, name it with [[tickerColumn]]; if the file is one stock, name that with [[ticker]].",
  );
}
