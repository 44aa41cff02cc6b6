import { tickerText } from "../read/cells/header-names.js";
import { isMissing } from "../read/cells/numbers.js";
import { cellAt } from "../read/layout/sample.js";
import { columnCalled, readList } from "./list-file.js";

/** Header names, the most telling first: "Company Name", "Security", "longName", "Description". */
const COMPANY_NAMES = [
  /^(?:company|security|issuer|stock|long|short|full|instrument)name$|^(?:company|issuer|comnam|conm)$/,
  /^(?:name|security|unternehmen|firma|nom|societe|nombre|empresa|nome|nazwa)$|(?:公司|股票|证券)(?:名称|简称)|^名称$|銘柄名|会社名/,
  /^(?:security)?description$/,
];

/** Longer text is a description of the business, and no name. */
const LONGEST_NAME = 120;

/**
 * Each ticker's company, where the table has a column of names.
 * @example (await readCompanies("sectors.csv"))?.MMM // "3M"
 */
export function readCompanies(path: string): Promise<Record<string, string> | undefined> {
  return readList(path, COMPANY_NAMES, ({ header, rows, tickerColumn }) => {
    const others = header && { ...header, cells: header.cells.with(tickerColumn, "") };
    const column = columnCalled(others, COMPANY_NAMES);
    if (column === undefined) return undefined;
    const named = rows
      .map((row) => [tickerText(row.cells[tickerColumn]), tickerText(cellAt(row, column))])
      .filter(([, name]) => !isMissing(name) && name.length <= LONGEST_NAME);
    return named.length > 0 ? Object.fromEntries(named) : undefined;
  });
}
