/** The series of India's exchanges that are ordinary shares. */
const SHARES = /^(?:EQ|BE|BZ|SM|ST|SZ|)$/;

interface HeldRow {
  line: number;
  store: () => void;
}

/** Bonds and block deals are listed under their company's symbol. Their rows wait until it is known if it has shares. */
export class OtherSeries {
  private readonly withShares = new Set<number>();
  private readonly others = new Map<number, { series: Set<string>; rows: HeldRow[] }>();

  /** Notes that the stock has this series, and tells whether that is its shares. */
  isShares(stock: number, series: string): boolean {
    if (SHARES.test(series)) {
      this.withShares.add(stock);
      return true;
    }
    if (!this.others.has(stock)) this.others.set(stock, { series: new Set(), rows: [] });
    this.others.get(stock)?.series.add(series);
    return false;
  }

  hold(stock: number, row: HeldRow): void {
    this.others.get(stock)?.rows.push(row);
  }

  /** Stores the rows that are their symbol's only series, and gives the lines of the rest. */
  release(): number[] {
    return [...this.others].flatMap(([stock, { series, rows }]) => {
      if (this.withShares.has(stock) || series.size > 1) return rows.map(({ line }) => line);
      for (const { store } of rows) store();
      return [];
    });
  }
}
