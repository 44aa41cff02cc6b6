import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { counted, fixed, grouped, percent } from "../../../../core/text.js";
import type { AnyPortfolio, Decision, Rebalanced } from "../../../../portfolio/types.js";
import { limitInWords } from "../../../../report/change-words.js";
import type { Stored } from "../../../../store/types.js";
import type { Body } from "../../../protocol.js";
import { call } from "../../api.js";
import { type Form, useForm } from "../../form.js";
import { commandOf } from "../../options.js";
import { SaveAs } from "../../parts/buttons.js";
import { Command } from "../../parts/command.js";
import { Field, MoreOptions, TextBox } from "../../parts/fields.js";
import { DataTable, Figures, Head, type KeyFigure, Split } from "../../parts/layout.js";
import { FormProblem, Message, Notices, Working } from "../../parts/messages.js";
import { Slider } from "../../parts/slider.js";
import { useAnswer, useDimming } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import { NextSteps } from "../next-steps.js";
import { GoalField } from "../pick/controls.js";
import { PortfolioField } from "../portfolios.js";
import { onPortfolio, type TradeProps, TradeTabs, useNewPositions } from "./trade.js";

type Next = Stored<Rebalanced>;

const CHOOSE_A_GOAL =
  "These positions follow no rule, so only the options at the side decide what is bought. A goal is a safer start: " +
  "[[goal=growth]] [[goal=diversify]] [[goal=calm]]";

export const RebalanceView = onPortfolio(({ portfolio, ...props }: TradeProps): VNode => {
  const session = useSession();
  const unblamed = useForm(session.controls.rebalance, props);
  const body = unblamed.options && portfolio && { ...unblamed.options, portfolio: portfolio.id };
  const draft = useAnswer<Next>("rebalance", body && { ...body, save: false }, dataVersion(session));
  const { value: held } = useAnswer<Stored<AnyPortfolio>>("show", portfolio && { id: portfolio.id });
  const next = draft.asked?.portfolio === portfolio?.id ? draft.value : undefined;
  // An option that is not given is as the portfolio's own rule has it.
  const form = { ...unblamed.blame(draft.error), usual: next ? simpleOf(next.options) : {} };
  const [addPositions, positionsPanel] = useNewPositions(form, "portfolio", portfolio?.dataset);
  const dimming = useDimming(draft.busy, next);
  const [saved, setSaved] = useState<{ stored: Next; asked?: Body }>();
  const save = async (name: string | undefined): Promise<void> => {
    const stored = await call<Next>("rebalance", { ...body, name });
    // So that the new portfolio does not become the one to start from.
    props.setParams(props.params);
    await session.refresh();
    setSaved({ stored, asked: draft.asked });
  };
  const hasShares = held?.source === "own" && held.holdings.some(({ shares }) => shares !== undefined);

  const lacksRule = held?.source === "own" && held.previous === undefined;

  const side = (
    <>
      <PortfolioField form={form} name="portfolio" label="What you hold" />
      {addPositions}
      <ChangesSlider form={form} most={Math.max(portfolio?.holdings ?? 0, next?.holdings.length ?? 0)} />
      <GoalField form={form} {...(lacksRule ? {} : { none: "Its own", noneHelp: "The rule that it was picked by." })} />
      <Field form={form} name="to" brief />
      <MoreOptions form={form} except={["name", "goal", "maxChanges", "to"]} />
    </>
  );
  return (
    <Split controls={side}>
      <Head
        title="Trade"
        about={
          next
            ? `From ${next.previousName} to a portfolio as of ${next.asOf}`
            : "Pick again, starting from what you hold."
        }
      >
        <SaveAs label="Save" disabled={!draft.current || !body} save={save} />
      </Head>
      <TradeTabs current="trade" params={props.params} />
      {positionsPanel}
      {saved && saved.asked === draft.asked && (
        <NextSteps stored={saved.stored} orders={{ positions: hasShares ? String(held.id) : undefined }} />
      )}
      {lacksRule && !positionsPanel && form.params.goal === undefined && (
        <p class="card advice">
          <Message form={form} template={CHOOSE_A_GOAL} />
        </p>
      )}
      <FormProblem form={form} />
      {!next && draft.busy && <Working progress={draft.progress}>Picking again</Working>}
      {next && (
        <div class={form.error ? "outdated" : dimming} aria-busy={draft.busy}>
          {form.error && <p class="help">This is the last rebalance that could be made.</p>}
          <Figures figures={figuresOf(next)} />
          <p class="limit">
            {limitInWords(next) ?? "There is no limit on changes, so this is what a fresh pick gives."}
          </p>
          <Notices notices={next.notices} form={form} />
          <Decisions title="Sell" decisions={next.sold} />
          <Decisions title="Buy" decisions={next.bought} />
          <Decisions title="Keep" decisions={next.kept} />
          <Command lines={[commandOf(["rebalance", portfolio?.name ?? ""], form.table, draft.asked ?? {})]} />
        </div>
      )}
    </Split>
  );
});

/** The recorded options that fit in a box. */
function simpleOf(options: Body): Body {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => typeof value !== "object"));
}

/** Its last stop is no limit. */
function ChangesSlider({ form, most }: { form: Form; most: number }): VNode {
  const limit = form.options?.maxChanges as number | undefined;
  const set = (maxChanges: string): void => form.set({ maxChanges });
  return (
    <Slider
      form={form}
      names={["maxChanges"]}
      label="Changes"
      gloss="the most new stocks to buy"
      min={0}
      max={most + 1}
      value={limit ?? most + 1}
      valueText={String(limit ?? "no limit")}
      onSlide={(value): void => set(value > most ? "" : String(value))}
      box={
        <TextBox
          class="value"
          aria-label="Changes, typed"
          value={form.params.maxChanges ?? ""}
          placeholder="any"
          onCommit={set}
        />
      }
    />
  );
}

function figuresOf({ bought, sold, kept, turnover, before, meanCorrelation, volatility }: Next): KeyFigure[] {
  return [
    {
      label: "New stocks",
      value: grouped(bought.length),
      note: `${sold.length} sold, ${kept.length} kept`,
    },
    { label: "Turnover", value: percent(turnover, 0), note: "of the money moves" },
    { label: "Mean correlation", value: fixed(meanCorrelation), note: `${fixed(before.meanCorrelation)} as it stands` },
    { label: "Volatility a year", value: percent(volatility), note: `${percent(before.volatility)} as it stands` },
  ];
}

function Decisions({ title, decisions }: { title: string; decisions: readonly Decision[] }): VNode | null {
  const share = (weight: number): string => (weight > 0 ? percent(weight) : "–");
  if (decisions.length === 0) return null;
  return (
    <div class="decisions">
      <h2>
        {title} {counted(decisions.length, "stock")}
      </h2>
      <DataTable
        label={title}
        rows={decisions}
        keyOf={({ ticker }): string => ticker}
        columns={[
          { label: "Stock", cell: ({ ticker }) => ticker },
          { label: "Now", cell: ({ weightBefore }) => share(weightBefore) },
          { label: "After", cell: ({ weightAfter }) => share(weightAfter) },
          { label: "Why", kind: "text", cell: ({ reason }) => <Message template={reason} /> },
        ]}
      />
    </div>
  );
}
