import { type Notice, notice } from "../../../core/notices.js";
import { parseNumber, provenMark } from "../cells/numbers.js";
import { likelyMark, parseVolume, provenVolumeMark } from "../cells/volumes.js";
import type { Scanner } from "../input/scanner.js";
import type { Settings } from "../options.js";
import { quoted, unreadable } from "../refusal.js";
import type { DecimalMark } from "../types.js";

/** What settled a question about a file: its own content, a flag, other files like it, or custom. */
export type Basis = "content" | "flag" | "siblings" | "custom";

interface Waiting {
  text: string;
  line: number;
  use: (value: number) => void;
}

/** How many numbers wait for a price to prove the mark, before the other columns or custom are asked. */
const PATIENCE = { otherColumns: 2000, custom: 300_000 };
const ROWS_OF_OTHER_COLUMNS = 5000;

/**
 * Decides the decimal mark for a whole file. Numbers such as 1.234 wait here until a later cell proves the mark, so the
 * file is read once, however late that is.
 */
export class DecimalJudge {
  mark: DecimalMark | undefined;
  basis: Basis | undefined;
  /** Set when the file was refused for want of a mark. */
  undecided = false;
  notice: Notice | undefined;
  /** The numbers are volumes, which may be shortened, as 1.2M is. */
  readonly counts: boolean;
  readonly parse: (text: string, mark: DecimalMark) => number;
  private waiting: Waiting[] = [];
  private readonly elsewhere = new Set<DecimalMark>();
  private rowsSeen = 0;
  private lineSeen = 0;
  /** Unquoted numbers between commas have a decimal point, unless something else hints at another custom. */
  private customary: boolean;

  constructor(
    private readonly record: Scanner,
    delimiter: string,
    { mark: flag, counts }: Settings,
    private readonly siblings: DecimalMark | undefined,
  ) {
    this.counts = counts === true;
    this.parse = counts ? parseVolume : parseNumber;
    this.customary = delimiter === ",";
    if (flag) this.settle(flag, "flag");
  }

  /** Gives `use` the cell's value, now or later. */
  read(column: number, text: string, use: (value: number) => void): void {
    const { record } = this;
    const proven = this.mark ? undefined : this.counts ? provenVolumeMark(text) : provenMark(text);
    if (proven) this.settle(proven, "content");
    const waiting = { text, line: record.line, use };
    if (this.mark || !/[.,]/.test(text) || Number.isNaN(this.parse(text, "."))) {
      this.convert(waiting, this.mark ?? ".");
      return;
    }
    this.waiting.push(waiting);
    if (record.line !== this.lineSeen && this.rowsSeen++ < ROWS_OF_OTHER_COLUMNS) this.lookAround();
    this.customary &&= !record.isQuoted(column) && /^-?[$£]?[\d.]+$/.test(text);
    const patience = this.elsewhere.size === 1 ? PATIENCE.otherColumns : PATIENCE.custom;
    if (this.waiting.length >= patience) this.finish();
  }

  /** 998 beside 1.002 suggests a thousands point, and so does a date such as 31.12.2024. */
  doubtCustom(): void {
    this.customary = false;
  }

  finish(): void {
    if (this.waiting.length === 0) return;
    if (this.elsewhere.size === 1) this.settle([...this.elsewhere][0], "content");
    else if (this.siblings) this.settle(this.siblings, "siblings");
    else if (this.counts && !this.customary) this.settle(likelyMark(this.waiting[0].text), "custom");
    else if (this.customary) {
      const text = `Numbers such as ${quoted(this.waiting[0].text)} were read with a decimal point. If it marks thousands, use [[decimal=comma]].`;
      this.notice = notice("decimal-mark-assumed", text);
      this.settle(".", "custom");
    } else {
      const [{ text, line }] = this.waiting;
      this.undecided = true;
      throw unreadable(
        `cannot tell whether ${quoted(text)} is ${parseNumber(text, ".")} or ${parseNumber(text, ",")}`,
        "Say which mark is the decimal one with [[decimal=point]] or [[decimal=comma]].",
        line,
      );
    }
  }

  private lookAround(): void {
    this.lineSeen = this.record.line;
    for (const cell of this.record.cells()) {
      const mark = provenMark(cell);
      if (mark) this.elsewhere.add(mark);
      if (/^\d\d?\.\d\d?\.\d{2,4}\b/.test(cell)) this.doubtCustom();
    }
  }

  private settle(mark: DecimalMark, basis: Basis): void {
    [this.mark, this.basis] = [mark, basis];
    this.record.setDecimalMark(mark);
    for (const waiting of this.waiting.splice(0)) this.convert(waiting, mark);
  }

  private convert({ text, line, use }: Waiting, mark: DecimalMark): void {
    const value = this.parse(text, mark);
    if (!Number.isNaN(value)) {
      use(value);
      return;
    }
    if (Number.isNaN(this.parse(text, mark === "." ? "," : "."))) {
      throw unreadable(
        `${quoted(text)} is not a number`,
        "Correct the cell, or leave it empty if there is no price.",
        line,
      );
    }
    const [name, other] = mark === "." ? ["point", "comma"] : ["comma", "point"];
    throw unreadable(
      `${quoted(text)} is not a number with a decimal ${name}, ${this.basis === "flag" ? "which [[decimal]] asks for" : "as those before it are"}`,
      `Write all the numbers one way, or use [[decimal=${other}]].`,
      line,
    );
  }
}
