import { currencyBeside, currencyNamed } from "../cells/currencies.js";
import { roleOf, UNIT_SUFFIX } from "../cells/header-names.js";
import type { Table } from "./columns.js";
import type { Labelled } from "./headers.js";
import type { FoundPrices } from "./price-columns.js";
import { cellAt } from "./sample.js";

/** The group is the currency in "Currency in USD", "Währung: EUR" or two such cells. */
const IN_TITLE = /(?:^|[ .])(?:currency|währung|devise|moneda|moeda|waluta|valuta)(?::| in)? (\S+)$/i;

const BARE = /^[A-Z\d.]+ [\d.]*$/;

/** Gives each price the currency that a row of units, its header, a field beside it, its first cell or a title names. */
export function withHeaderCurrency(
  table: Table,
  { prices, labels = [], row, tickerColumn }: FoundPrices,
): (Labelled & { currency?: string })[] {
  const titles = table.above.flatMap(({ cells }) => IN_TITLE.exec(cells.filter(Boolean).join(" "))?.[1] ?? []);
  const [inTitle] = titles.flatMap((text) => currencyNamed(text) ?? []);
  const fields = new Map(
    labels
      .filter(({ field, ticker }) => ticker && roleOf(field) === "currency")
      .map(({ ticker, column }) => [ticker, column]),
  );
  const firstCell = (column: number): string =>
    cellAt(
      table.rows.find((each) => cellAt(each, column)),
      column,
    );
  return prices.map((price) => {
    const { column, ticker } = price;
    // A whole market has thousands of columns, each with a bare ticker over bare numbers.
    if (table.above.length === 1 && fields.size === 0 && BARE.test(`${cellAt(row, column)} ${firstCell(column)}`))
      return price;
    // In a table of exchange rates, EUR is the stock.
    const units = table.header.filter((other) => other !== row && cellAt(other, column) !== ticker);
    const suffix = UNIT_SUFFIX.exec(cellAt(row, column))?.[0].replace(/^[ _([-](?:in |en |em )?|[)\]]$/g, "");
    const found = [
      ...units.map((other) =>
        currencyNamed(cellAt(other, column), roleOf(cellAt(other, table.dateColumn)) === "currency"),
      ),
      suffix && currencyNamed(suffix),
      fields.has(ticker) && currencyNamed(firstCell(fields.get(ticker) as number), true),
      inTitle,
      !tickerColumn && currencyBeside(firstCell(column)),
    ];
    return { ...price, currency: found.find(Boolean) || undefined };
  });
}
