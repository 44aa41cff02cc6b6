/** A stock as a rebalance finds it. */
export interface Stake {
  /** What is held of it, at its last price. */
  value: number;
  /** Its weight in the target, or 0. */
  weight: number;
  /** "gap": it has no price today. "stopped": it has had none for days, and is suspended or has ended. */
  status: "trading" | "gap" | "stopped";
}

/** Each round shrinks the error in the costs by about the cost rate, so a few are enough at any real rate. */
const MOST_ROUNDS = 1000;
/** The share of the equity to which the costs are worked out: just above rounding. */
const PRECISION = 1e-15;

/** The value that each stake should have, so that the portfolio is at its weights once the costs are paid. */
export function rebalance(stakes: readonly Stake[], equity: number, rate: number, maxWeight: number): number[] {
  // The costs depend on the trades, and the trades on what the costs leave.
  let worth = equity;
  for (let round = 1; ; round++) {
    const goals = divide(stakes, worth, maxWeight);
    const left = equity - rate * total(stakes, ({ value }, index) => Math.abs(goals[index] - value));
    if (Math.abs(left - worth) <= PRECISION * equity || round === MOST_ROUNDS) return goals;
    worth = left;
  }
}

/** Divides `worth` among the stakes. What cannot be sold today is not spent, so nothing is ever borrowed. */
function divide(stakes: readonly Stake[], worth: number, maxWeight: number): number[] {
  // A stopped stock is not bought. It keeps what it has if it is still wanted, and hands on the rest of its weight.
  const kept = ({ value, weight }: Stake): number => (weight > 0 ? value : 0);
  const handedOn = total(stakes, (stake) => (stake.status === "stopped" ? stake.weight - kept(stake) / worth : 0));
  const takers = total(stakes, ({ status, weight }) => (status === "stopped" ? 0 : weight));
  const spread = handedOn > 0 && takers > 0 ? 1 + handedOn / takers : 1;
  const wishes = stakes.map((stake) =>
    stake.status === "stopped" ? kept(stake) : worth * Math.min(stake.weight * spread, maxWeight),
  );

  // Money is set aside for the purchases that wait for a price, and the stocks that trade make do with the rest.
  const free = worth - total(stakes, ({ status, value }) => (status === "trading" ? 0 : value));
  const waiting = total(stakes, ({ status, value }, index) =>
    status === "gap" ? Math.max(wishes[index] - value, 0) : 0,
  );
  const immediate = total(stakes, ({ status }, index) => (status === "trading" ? wishes[index] : 0));
  const [later, today] = [affordable(waiting, free), affordable(immediate, free - waiting)];
  return stakes.map(({ status, value }, index) =>
    status === "trading"
      ? today * wishes[index]
      : Math.min(wishes[index], value + later * Math.max(wishes[index] - value, 0)),
  );
}

/** The share of `cost` that `money` pays for. */
function affordable(cost: number, money: number): number {
  return money > 0 ? Math.min(money / cost, 1) : 0;
}

function total(stakes: readonly Stake[], amount: (stake: Stake, index: number) => number): number {
  return stakes.reduce((sum, stake, index) => sum + amount(stake, index), 0);
}
