import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { shareCount } from "../../../../core/share-count.js";
import { counted, grouped, percent } from "../../../../core/text.js";
import type { ListedOrders } from "../../../../operations/orders.js";
import type { OrderPlan } from "../../../../portfolio/orders.js";
import type { Stamp } from "../../../../store/types.js";
import { hrefOf } from "../../address.js";
import { call } from "../../api.js";
import { useForm } from "../../form.js";
import { commandOf } from "../../options.js";
import { Download, SaveAs } from "../../parts/buttons.js";
import { Command } from "../../parts/command.js";
import { Field, MoreOptions } from "../../parts/fields.js";
import { DataTable, Figures, Head, Split } from "../../parts/layout.js";
import { Empty, FormProblem, Notices } from "../../parts/messages.js";
import { useAnswer } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import { PortfolioField } from "../portfolios.js";
import { onPortfolio, type TradeProps, TradeTabs, useNewPositions } from "./trade.js";

const FOREMOST = ["cash", "fee", "costBps", "minTrade"];

export const OrdersView = onPortfolio(({ portfolio, ...props }: TradeProps): VNode => {
  const session = useSession();
  const { positions, cash } = props.params;
  const unblamed = useForm(session.controls.orders, { ...props, params: { ...props.params, saveAs: undefined } });
  const isFunded = positions !== undefined || cash !== undefined;
  const body = unblamed.options && portfolio && isFunded && { ...unblamed.options, portfolio: portfolio.id };
  const answer = useAnswer<OrderPlan>("orders", body, dataVersion(session));
  const form = unblamed.blame(isFunded ? answer.error : undefined);
  const [addPositions, positionsPanel] = useNewPositions(form, "positions", portfolio?.dataset);
  const plan = isFunded && answer.asked?.portfolio === portfolio?.id ? answer.value : undefined;
  const [saved, setSaved] = useState<Pick<Stamp, "id" | "name">>();
  const save = async (name: string | undefined): Promise<void> => {
    const after = await call<ListedOrders>("orders", { ...body, saveAs: name ?? `${portfolio?.name}-held` });
    // So that the new positions do not become the portfolio to trade to.
    props.setParams(props.params);
    await session.refresh();
    setSaved(after.saved);
  };

  const side = (
    <>
      <PortfolioField form={form} name="portfolio" label="Trade to" />
      <PortfolioField form={form} name="positions" label="From the positions" none="none: start from cash" />
      {addPositions}
      {FOREMOST.map((name) => (
        <Field key={name} form={form} name={name} />
      ))}
      <MoreOptions form={form} except={[...FOREMOST, "positions", "saveAs"]} flat />
    </>
  );
  return (
    <Split controls={side}>
      <Head
        title="Trade"
        about={
          plan
            ? `At the prices of ${plan.date}. They are not quotes: check them before you trade.`
            : "Whole shares to buy and sell."
        }
      >
        {portfolio && (
          <Download route="report/file" body={{ id: portfolio.id }} name={`${portfolio.name}.html`}>
            Download the report
          </Download>
        )}
        {body && plan && !form.error && (
          <Download class="primary" route="orders/file" body={body} name={`${portfolio.name}-orders.csv`}>
            Download the orders
          </Download>
        )}
      </Head>
      <TradeTabs current="trade/orders" params={props.params} />
      {positionsPanel}
      <FormProblem form={form} />
      {!isFunded && (
        <Empty title="What is there to trade with?">
          <p>Choose the positions that you hold, or enter the cash to spend.</p>
        </Empty>
      )}
      {plan && (
        <div class={form.error ? "outdated" : answer.busy ? "pending" : undefined}>
          {form.error && <p class="help">These are the last orders that could be listed.</p>}
          <Notices notices={plan.notices} form={form} />
          <Orders plan={plan} />
          <div class="afterwards">
            <h2>After you have traded</h2>
            <p class="help">Keep the positions that these orders leave, to start from them next time.</p>
            <SaveAs
              label="Keep the positions"
              nameLabel="Name of the positions"
              disabled={!answer.current}
              save={save}
            />
            {saved && (
              <p class="done" role="status">
                <span>
                  Saved as <a href={hrefOf("stored/result", { id: String(saved.id) })}>{saved.name}</a>.
                </span>
              </p>
            )}
          </div>{" "}
          <Command lines={[commandOf(["orders", portfolio?.name ?? ""], form.table, answer.asked ?? {})]} />
        </div>
      )}
    </Split>
  );
});

function Orders({ plan: { orders, fees, cashLeft } }: { plan: OrderPlan }): VNode {
  const total = (sign: number): { value: string; note: string } => {
    const some = orders.filter(({ shares }) => Math.sign(shares) === sign);
    return {
      value: grouped(
        some.reduce((sum, { value }) => sum + Math.abs(value), 0),
        2,
      ),
      note: counted(some.length, "order"),
    };
  };
  return (
    <>
      <Figures
        figures={[
          { label: "Sales", ...total(-1) },
          { label: "Purchases", ...total(1) },
          { label: "Fees", value: grouped(fees, 2) },
          { label: "Cash left", value: grouped(cashLeft, 2) },
        ]}
      />
      {orders.length === 0 ? (
        <p class="empty">There is nothing to trade.</p>
      ) : (
        <DataTable
          label="Orders"
          rows={orders}
          keyOf={({ ticker }): string => ticker}
          columns={[
            { label: "Stock", cell: ({ ticker }) => ticker },
            {
              label: "Side",
              kind: "text",
              cell: ({ shares }) => (shares < 0 ? <span class="sale">Sell</span> : <span class="purchase">Buy</span>),
            },
            { label: "Shares", cell: ({ shares }) => shareCount(Math.abs(shares)) },
            orders.some(({ held }) => held > 0) && {
              label: "Held now",
              cell: ({ held }) => (held > 0 ? shareCount(held) : "–"),
            },
            { label: "Price", cell: ({ price }) => grouped(price, price < 1 ? 4 : 2) },
            { label: "Value", cell: ({ value }) => grouped(Math.abs(value), 2) },
            { label: "Weight after", cell: ({ weight }) => percent(weight) },
            { label: "Target", cell: ({ targetWeight }) => percent(targetWeight) },
          ]}
        />
      )}
    </>
  );
}
