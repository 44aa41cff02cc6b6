// The accounts of docs/method.md, kept the slow and obvious way: shares by ticker, and cash.
const add = (list, amount) => list.reduce((total, each) => total + amount(each), 0);

/**
 * `series` is { ticker: prices } over `allDates`, of which `dates` are traded. `plans` maps a date to
 * { ticker: weight }. Gives each day's books, and counts in `seen` the awkward things that happened.
 */
export function keepLedger({ series, allDates, dates, plans, rate, maxWeight = 1 }, seen = {}) {
  const tickers = Object.keys(series);
  const each = (value) => Object.fromEntries(tickers.map((ticker) => [ticker, value]));
  const [shares, last, silence, received] = [each(0), each(0), each(0), each(0)];
  const value = (ticker) => shares[ticker] * last[ticker];
  const count = (what) => Object.assign(seen, { [what]: (seen[what] ?? 0) + 1 });
  let [cash, costs, orders, previous] = [1, 0, {}, {}];

  function plan(weights) {
    const weight = (ticker) => weights[ticker] ?? 0;
    const involved = tickers.filter((ticker) => ticker in weights || shares[ticker] > 0);
    const stopped = involved.filter((ticker) => silence[ticker] >= 5 && (ticker in previous || shares[ticker] > 0));
    const active = involved.filter((ticker) => !stopped.includes(ticker));
    const quoted = active.filter((ticker) => silence[ticker] === 0);
    const paused = active.filter((ticker) => silence[ticker] > 0);
    const staying = stopped.filter((ticker) => weight(ticker) > 0);

    const goalsAt = (worth) => {
      const spare = Math.max(0, worth * add(stopped, weight) - add(staying, value));
      const goals = Object.fromEntries(stopped.map((ticker) => [ticker, staying.includes(ticker) ? value(ticker) : 0]));
      for (const ticker of active) {
        const extra = weight(ticker) && (spare * weight(ticker)) / add(active, weight);
        goals[ticker] = Math.min(worth * weight(ticker) + extra, worth * maxWeight);
      }
      let purse = Math.max(0, worth - add([...stopped, ...paused], value));
      for (const [group, has] of [
        [paused.filter((ticker) => goals[ticker] > value(ticker)), value],
        [quoted, () => 0],
      ]) {
        const asked = add(group, (ticker) => goals[ticker] - has(ticker));
        if (asked > purse)
          for (const ticker of group) goals[ticker] = has(ticker) + ((goals[ticker] - has(ticker)) * purse) / asked;
        purse = Math.max(0, purse - asked);
      }
      return goals;
    };
    // By bisection, the worth that is left once the costs of getting there are paid.
    const equity = cash + add(tickers, value);
    let [low, high] = [0, equity];
    for (let step = 0; step < 60; step++) {
      const middle = (low + high) / 2;
      const goals = goalsAt(middle);
      if (middle + rate * add(involved, (ticker) => Math.abs(goals[ticker] - value(ticker))) > equity) high = middle;
      else low = middle;
    }
    const goals = goalsAt(low);

    if (paused.length > 0) count("a gap on a trade day");
    if (staying.some((ticker) => shares[ticker] > 0)) count("frozen and wanted");
    if (stopped.length > staying.length) count("frozen and unwanted");
    if (stopped.length > 0 && active.some((ticker) => goals[ticker] === low * maxWeight)) count("at the limit");
    if (Object.keys(orders).length > 0) count("an order lapses");
    previous = weights;
    const changes = involved.map((ticker) => [ticker, goals[ticker] - value(ticker)]);
    return Object.fromEntries(
      changes
        .filter(([, change]) => change !== 0)
        .map(([ticker, change]) => [ticker, change > 0 ? { spend: change } : { sell: -change / last[ticker] }]),
    );
  }

  return dates.map((date) => {
    const column = allDates.indexOf(date);
    let moves = 0;
    for (const ticker of tickers) {
      const price = series[ticker][column];
      silence[ticker] = price > 0 ? 0 : silence[ticker] + 1;
      if (price > 0) {
        moves += shares[ticker] * (price - last[ticker]);
        last[ticker] = price;
      } else if (silence[ticker] >= 5 && shares[ticker] > 0 && !series[ticker].slice(column).some((p) => p > 0)) {
        count("an end");
        cash += value(ticker);
        received[ticker] += value(ticker);
        shares[ticker] = 0;
      }
    }
    if (plans[date]) orders = plan(plans[date]);
    let paid = 0;
    for (const [ticker, { spend = 0, sell = 0 }] of Object.entries(orders)) {
      if (silence[ticker] > 0) continue;
      const proceeds = sell * last[ticker] - spend;
      shares[ticker] += spend / last[ticker] - sell;
      if (Math.abs(value(ticker)) < 1e-14) shares[ticker] = 0;
      received[ticker] += proceeds;
      cash += proceeds - rate * Math.abs(proceeds);
      paid += rate * Math.abs(proceeds);
      delete orders[ticker];
    }
    costs += paid;
    const byTicker = (amount) => Object.fromEntries(tickers.map((ticker) => [ticker, amount(ticker)]));
    const gains = byTicker((ticker) => value(ticker) + received[ticker]);
    return { date, cash, values: byTicker(value), equity: cash + add(tickers, value), moves, paid, costs, gains };
  });
}
