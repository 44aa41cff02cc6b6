import { tickerText } from "../read/cells/header-names.js";
import { isMissing } from "../read/cells/numbers.js";
import { cellAt } from "../read/layout/sample.js";
import { empty, quoted, unreadable } from "../read/refusal.js";
import { columnCalled, readList, widthOf } from "./list-file.js";

/** Header names, the most telling first. */
const SECTOR_NAMES = [
  /^(?:gics)?sector(?:name)?$/,
  /sector|sektor|secteur|setor|settore|板块/,
  /industr|branche|branza|行业|業種|group/,
];

/** Each ticker's sector, from a table with a header or from two columns without one. */
export function readSectors(path: string): Promise<Record<string, string>> {
  return readList(path, SECTOR_NAMES, ({ header, rows, tickerColumn }) => {
    const pairs = widthOf(rows) === 2 && !rows.some(({ cells }) => /^\d*[.,]\d+%?$/.test(cells[1 - tickerColumn]));
    const column = columnCalled(header, SECTOR_NAMES) ?? (pairs ? 1 - tickerColumn : undefined);
    if (column === undefined) throw unreadable("it has no sector column", "Head the two columns ticker and sector.");
    const sectors = new Map<string, string>();
    for (const row of rows) {
      const [ticker, sector] = [tickerText(row.cells[tickerColumn]), tickerText(cellAt(row, column))];
      if (isMissing(sector)) continue;
      const known = sectors.get(ticker) ?? sector;
      if (known !== sector) {
        throw unreadable(
          `${ticker} is in two sectors, ${quoted(known)} and ${quoted(sector)}`,
          "Keep one of them.",
          row.line,
        );
      }
      sectors.set(ticker, sector);
    }
    if (sectors.size === 0) throw empty("none of its tickers has a sector");
    // Without a prototype, a ticker such as "constructor" has no sector that the file did not give it.
    return Object.assign(Object.create(null), Object.fromEntries(sectors));
  });
}
