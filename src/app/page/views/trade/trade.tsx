// What the three views of trading share.
import type { ComponentChildren, VNode } from "preact";
import type { Listing } from "../../../../store/types.js";
import type { Params, ViewProps } from "../../address.js";
import type { Form } from "../../form.js";
import { Choose } from "../../parts/files.js";
import { Tabs } from "../../parts/layout.js";
import { Problem } from "../../parts/messages.js";
import { portfoliosOf, useSession } from "../../session.js";
import { useUpload } from "../../upload.js";
import { PositionsPreview } from "../data/positions.js";
import { NeedsPortfolio } from "../portfolios.js";

export interface TradeProps extends ViewProps {
  /** The one that `params.portfolio` names, if it is still stored. */
  portfolio?: Listing;
}

/** A view that works on one stored portfolio, by default the last. */
export function onPortfolio(View: (props: TradeProps) => VNode): (props: ViewProps) => VNode {
  return ({ params: given, setParams }: ViewProps): VNode => {
    const portfolios = portfoliosOf(useSession());
    if (portfolios.length === 0) return <NeedsPortfolio title="Trade" />;
    const params: Params = { portfolio: String(portfolios[0].id), ...given };
    return (
      <View
        params={params}
        setParams={setParams}
        portfolio={portfolios.find(({ id }) => String(id) === params.portfolio)}
      />
    );
  };
}

export function TradeTabs({ current, params: { portfolio } }: { current: string; params: Params }): VNode {
  const tabs = [
    ["trade", "Rebalance", { portfolio }],
    ["trade/suggest", "Suggestions", { portfolio }],
    ["trade/orders", "Orders", { portfolio }],
  ] as const;
  return <Tabs label="Trade" current={current} tabs={tabs} />;
}

/** A button that uploads positions, and the panel that reads them. Once stored, they become the form's `name`. */
export function useNewPositions(
  form: Form,
  name: string,
  dataset?: string,
): [button: ComponentChildren, panel: ComponentChildren] {
  const { uploaded, send, drop, action } = useUpload();
  const onStored = ({ id }: { id: number }): void => {
    drop();
    form.set({ [name]: String(id) });
  };
  return [
    <div key="button" class="attached">
      <Choose class="plain" onChoose={send}>
        Add positions from a file
      </Choose>
      <Problem error={action.error} />
    </div>,
    uploaded && (
      <PositionsPreview key={uploaded.id} uploaded={uploaded} dataset={dataset} onStored={onStored} onClose={drop} />
    ),
  ];
}
