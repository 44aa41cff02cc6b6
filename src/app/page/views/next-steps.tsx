import type { VNode } from "preact";
import type { Portfolio } from "../../../portfolio/types.js";
import type { Stored } from "../../../store/types.js";
import { hrefOf, type Params } from "../address.js";
import { useSession } from "../session.js";

interface NextStepsProps {
  stored: Stored<Portfolio>;
  /** What the views of a walk-forward and of orders start with. */
  rules?: Params;
  orders?: Params;
}

/** Says that a portfolio is stored, and leads to what can be done with it. */
export function NextSteps({ stored: { id, name, dataset, span }, rules, orders }: NextStepsProps): VNode {
  const portfolio = String(id);
  const hasLaterPrices = useSession().datasets.some((each) => each.name === dataset && each.lastDate > span.to);
  return (
    <p class="done" role="status">
      <span>
        Saved as <b>{name}</b>.
      </span>
      <a href={hrefOf("stored/result", { id: portfolio })}>Open its report</a>
      {hasLaterPrices && <a href={hrefOf("test", { portfolio })}>Backtest it</a>}
      {rules && <a href={hrefOf("study", { ...rules, kind: "walk-forward" })}>Test its rule on the past</a>}
      <a href={hrefOf("trade/orders", { portfolio, ...orders })}>List its orders</a>
    </p>
  );
}
