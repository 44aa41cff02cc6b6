import type { VNode } from "preact";
import { fixed, percent } from "../../../../core/text.js";
import type { Suggestions } from "../../../../portfolio/rebalance/suggest.js";
import { suggestionsInWords } from "../../../../report/change-words.js";
import { useForm } from "../../form.js";
import { commandOf } from "../../options.js";
import { Command } from "../../parts/command.js";
import { Field, MoreOptions } from "../../parts/fields.js";
import { DataTable, Head, Split } from "../../parts/layout.js";
import { FormProblem, Notices, Working } from "../../parts/messages.js";
import { useAnswer } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import { PortfolioField } from "../portfolios.js";
import { onPortfolio, type TradeProps, TradeTabs, useNewPositions } from "./trade.js";

export const SuggestView = onPortfolio(({ portfolio, ...props }: TradeProps): VNode => {
  const session = useSession();
  const unblamed = useForm(session.controls.suggest, props);
  const body = unblamed.options && portfolio && { ...unblamed.options, portfolio: portfolio.id };
  const answer = useAnswer<Suggestions>("suggest", body, dataVersion(session));
  // An option that is not given is as the portfolio's own rule has it.
  const form = { ...unblamed.blame(answer.error), usual: { top: unblamed.usual.top } };
  const [addPositions, positionsPanel] = useNewPositions(form, "portfolio", portfolio?.dataset);
  const found = answer.asked?.portfolio === portfolio?.id ? answer.value : undefined;
  const side = (
    <>
      <PortfolioField form={form} name="portfolio" label="What you hold" />
      {addPositions}
      <Field form={form} name="top" label="How many" brief />
      <MoreOptions form={form} except={["top"]} />
    </>
  );
  return (
    <Split controls={side}>
      <Head title="Trade" about="The single purchases and swaps that lower its volatility most." />
      <TradeTabs current="trade/suggest" params={props.params} />
      {positionsPanel}
      <FormProblem form={form} />
      {!found && answer.busy && <Working>Trying each change</Working>}
      {found && (
        <div class={answer.current ? undefined : "pending"}>
          <Notices notices={found.notices} form={form} />
          <p>{suggestionsInWords(found)}</p>
          {found.suggestions.length > 0 && (
            <DataTable
              label="Suggestions"
              rows={found.suggestions}
              keyOf={({ buy, sell }): string => JSON.stringify([buy, sell])}
              columns={[
                { label: "Buy", cell: ({ buy }) => buy },
                { label: "Sell", kind: "text", cell: ({ sell }) => sell ?? "a little of each" },
                { label: "Its weight", cell: ({ weight }) => percent(weight) },
                { label: "Its return", cell: ({ buyReturn }) => percent(buyReturn) },
                { label: "Volatility after", cell: ({ volatility }) => percent(volatility, 2) },
                { label: "Correlation after", cell: ({ meanCorrelation }) => fixed(meanCorrelation, 3) },
              ]}
            />
          )}
          <Command lines={[commandOf(["suggest", portfolio?.name ?? ""], form.table, answer.asked ?? {})]} />
        </div>
      )}
    </Split>
  );
});
