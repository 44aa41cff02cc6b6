import type { VNode } from "preact";
import type { Stamp } from "../../../store/types.js";
import { hrefOf, type Params } from "../address.js";

/** Says that a portfolio is stored, and leads to what can be done with it. `orders` is what their view starts with. */
export function NextSteps({ stored: { id, name }, orders }: { stored: Stamp; orders?: Params }): VNode {
  const portfolio = String(id);
  return (
    <p class="done" role="status">
      <span>
        Saved as <b>{name}</b>.
      </span>
      <a href={hrefOf("stored/result", { id: portfolio })}>Open its report</a>
      <a href={hrefOf("test", { portfolio })}>Backtest it</a>
      <a href={hrefOf("trade/orders", { portfolio, ...orders })}>List its orders</a>
    </p>
  );
}
