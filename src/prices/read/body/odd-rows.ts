import { type Notice, notice } from "../../../core/notices.js";
import { counted } from "../../../core/text.js";
import { LIMITS } from "../../limits.js";
import { PRICE_ROLES, roleOf } from "../cells/header-names.js";
import { isMissing, isNumber } from "../cells/numbers.js";
import type { Role } from "../cells/vocabulary.js";
import type { Scanner } from "../input/scanner.js";
import type { Block, Plan } from "../layout/plan.js";
import { overLimit, quoted, unreadable } from "../refusal.js";
import type { SkippedRows } from "../types.js";

/** Why rows are skipped. Those that held a price earn a notice. */
const REASONS = {
  "above the table": null,
  blank: null,
  "a repeated header": null,
  "a note or total": null,
  "a dividend or split notice": null,
  "in a table of dividends or splits": null,
  "in a later table": null,
  "no price": null,
  "a repeated day": { code: "repeated-days", severity: "warning" },
  "a price with no date": { code: "rows-without-date", severity: "warning" },
  "a price with no ticker": { code: "rows-without-ticker", severity: "warning" },
  "cut short at the end of the file": { code: "file-cut-short", severity: "warning" },
  "not the ordinary shares of its ticker": { code: "other-series", severity: "info" },
} as const;
export type Reason = keyof typeof REASONS;

/** Up to this many prices with no date are skipped, or one for every five rows read. More is a fault of the file. */
const MOST_UNDATED = { rows: 5, oneIn: 5 };

/** What stands in place of the date in a row that sums up: "Total", "Average", "52 weeks". */
const SUMMARY =
  /total|sum|average|mean|median|high|low|max|min\b|count|gesamt|mittel|moyenne|m[eé]dia|razem|合计|平均|\b(?:week|year|day)s?\b/i;

/** Judges the rows that are not plain data: each is skipped for a stated reason, or refused. */
export class OddRows {
  /** Set from the header of a later table that holds no prices. */
  inOtherTable = false;
  /** A header unlike the file's own, which must not be followed by dated rows. */
  strangeHeader: { line: number; text: string } | undefined;
  /** The title of a table with the same columns that measures something else. The rest of the file is skipped. */
  laterTable: { line: number; text: string } | undefined;
  /** The last note, and the same once the header has been repeated under it. */
  private note: { line: number; text: string } | undefined;
  private title: { line: number; text: string } | undefined;
  private readonly skipped = new Map<Reason, SkippedRows>();
  private readonly headers: Set<string>;

  constructor(private readonly plan: Plan) {
    this.headers = new Set(plan.header.map(({ cells }) => joined(cells)));
    if (plan.rowsAbove > 0)
      this.skipped.set("above the table", { reason: "above the table", count: plan.rowsAbove, firstLine: 1 });
  }

  /** Whether nothing so far suggests that the next row belongs to another table. */
  get inFirstTable(): boolean {
    return !(this.inOtherTable || this.strangeHeader || this.title || this.laterTable);
  }

  /** Judges a row of numbers. Under a new title, one that is not a further date starts a table of something else. */
  startsOver(notFurther: boolean): boolean {
    if (notFurther) this.laterTable = this.title;
    this.note = this.title = undefined;
    return this.laterTable !== undefined;
  }

  skip(reason: Reason, line: number): void {
    const entry = this.skipped.get(reason) ?? { reason, count: 0, firstLine: line };
    if (++entry.count > LIMITS.skippedRows && reason !== "no price") {
      throw overLimit(
        `it has more than the limit of ${counted(LIMITS.skippedRows, "row")} to skip (${reason})`,
        "Delete them.",
        line,
      );
    }
    this.skipped.set(reason, entry);
  }

  /** A row in which no block has a date. */
  undated(record: Scanner): Reason {
    const cells = record.cells();
    if (!cells.some(Boolean)) return "blank";
    if (this.headers.has(joined(cells))) {
      [this.inOtherTable, this.strangeHeader] = [false, undefined];
      if (this.plan.layout === "wide") this.title = this.note;
      return "a repeated header";
    }
    if (!cells.some(isNumber)) this.note = { line: record.line, text: cells.filter(Boolean).join(" ") };
    else if (this.startsOver(true)) return "in a later table";
    const roles = cells.map(roleOf);
    const undated = this.plan.blocks.map((block) => this.lacksDate(record, block)).includes(true);
    if (undated && !roles.includes("date")) return "a price with no date";
    const dateColumn = this.plan.blocks[0].date as number;
    const overPrices = this.plan.blocks[0].prices.map(({ column }) => cells[column] ?? "");
    const names = overPrices.filter((cell) => !isMissing(cell) && !isNumber(cell) && cell.split(" ").length <= 3);
    if (
      roles.includes("event") &&
      roles.includes("date") &&
      !roles.some((role) => PRICE_ROLES.includes(role as Role))
    ) {
      this.inOtherTable = true;
    } else if (roles.includes("date") || (!cells[dateColumn] && names.length > 0)) {
      this.strangeHeader = { line: record.line, text: cells.filter(Boolean).join(", ") };
    }
    return "a note or total";
  }

  /** Whether a block without a date has a price that is no total or average. A faulty date is refused. */
  lacksDate(record: Scanner, block: Block): boolean {
    if (!block.prices.some(({ column }) => isNumber(record.text(column)))) return false;
    const text = record.text(block.date as number);
    if (SUMMARY.test(text)) return false;
    if (/^\d|\d{4}$/.test(text))
      throw unreadable(`${quoted(text)} is not a date`, "Correct it, or delete the row.", record.line);
    return true;
  }

  refuseSecondTable(): never {
    const { line, text } = this.strangeHeader as { line: number; text: string };
    throw unreadable(
      `a second table starts here, with another header (${quoted(text)})`,
      "Save each table as its own file.",
      line,
    );
  }

  /** A dated row with more cells than the header. */
  checkLong(record: Scanner): void {
    const { most, named } = this.plan.width;
    for (let column = named; column < record.count; column++) {
      if (record.text(column) === "") continue;
      throw unreadable(
        `the row has ${record.count} cells where the ${this.plan.header.length ? "header has" : "others have"} ${most}`,
        "Put quotes around values that contain the separator, or remove the extra cells.",
        record.line,
      );
    }
  }

  /** `rows` is how many were read. */
  finish(rows: number, short: { count: number; firstLine: number }): { skippedRows: SkippedRows[]; notices: Notice[] } {
    const undated = this.skipped.get("a price with no date");
    if (undated && undated.count > Math.max(MOST_UNDATED.rows, rows / MOST_UNDATED.oneIn)) {
      throw unreadable(
        `${counted(undated.count, "row")} have a price and no date`,
        "Write the date on every row.",
        undated.firstLine,
      );
    }
    const skippedRows = [...this.skipped.values()];
    const where = ({ count, firstLine }: typeof short): string =>
      `${counted(count, "row")} (${count > 1 ? "the first on " : ""}line ${firstLine})`;
    const notices = skippedRows.flatMap((entry) => {
      const kind = REASONS[entry.reason as Reason];
      return kind ? [notice(kind.code, `Skipped ${where(entry)}: ${entry.reason}.`, { severity: kind.severity })] : [];
    });
    if (this.laterTable) {
      const { line, text } = this.laterTable;
      notices.push(
        notice("other-table", `Only the first table was read, and not ${quoted(text)} from line ${line} on.`),
      );
    }
    if (short.count > 0) {
      notices.push(notice("short-rows", `The last cells are missing from ${where(short)}, and were taken as blank.`));
    }
    return { skippedRows, notices };
  }
}

function joined(cells: readonly string[]): string {
  return cells.slice(0, cells.findLastIndex(Boolean) + 1).join("\n");
}
