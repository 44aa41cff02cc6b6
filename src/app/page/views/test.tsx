import type { VNode } from "preact";
import { omit } from "../../../core/plain.js";
import type { Stored } from "../../../store/types.js";
import type { Params, ViewProps } from "../address.js";
import { call } from "../api.js";
import { useForm } from "../form.js";
import { commandOf } from "../options.js";
import { Command } from "../parts/command.js";
import { Field, MoreOptions } from "../parts/fields.js";
import { Back, Head, Split, Tabs } from "../parts/layout.js";
import { FormProblem } from "../parts/messages.js";
import { useAction } from "../requests.js";
import { portfoliosOf, useSession } from "../session.js";
import { useOwnOptions } from "./own-options.js";
import { chosenOf, NeedsPortfolio, Ticks } from "./portfolios.js";
import { Gone, Result } from "./result.js";
import { Results } from "./stored.js";

export const TEST_TABS = [
  ["test", "Backtest"],
  ["test/compare", "Compare"],
] as const;

const FOREMOST = ["benchmark", "rebalance", "history", "from", "to", "name"];

export function TestView(props: ViewProps): VNode {
  const { results } = useSession();
  return results.some(({ kind }) => kind === "portfolio") ? (
    <Backtests {...props} />
  ) : (
    <NeedsPortfolio title="Test">
      <Tabs label="Test" current="test" tabs={TEST_TABS} />
    </NeedsPortfolio>
  );
}

function Backtests({ params: given, setParams }: ViewProps): VNode {
  const session = useSession();
  useOwnOptions({ params: given, setParams });
  const portfolios = portfoliosOf(session);
  const params: Params = { portfolio: String(portfolios[0].id), ...given };
  const chosen = chosenOf(params.portfolio, portfolios);
  const action = useAction();
  const form = useForm(session.controls.backtest, {
    params,
    setParams(next: Params): void {
      action.clear();
      setParams(next);
    },
  }).blame(action.error);
  const run = (event: Event): void => {
    event.preventDefault();
    if (!form.options || chosen.length === 0) return;
    void action.run(async () => {
      const { id } = await call<Stored>("backtest", { ...form.options, portfolio: chosen.map((each) => each.id) });
      await session.refresh();
      setParams({ ...omit(params, ["name"]), id: String(id) });
    });
  };
  const backtests = session.results.filter(({ kind }) => kind === "backtest");
  const result = backtests.find(({ id }) => String(id) === params.id);
  const close = (): void => setParams(omit(params, ["id"]));

  const side = (
    <form onSubmit={run}>
      <Ticks form={form} name="portfolio" label="Portfolios, side by side" among={portfolios} />
      {FOREMOST.map((name) => (
        <Field key={name} form={form} name={name} brief={name === "name" || name === "to"} />
      ))}
      <MoreOptions form={form} except={FOREMOST} flat />
      <div class="launch">
        <button type="submit" class="primary" aria-disabled={chosen.length === 0} aria-busy={action.busy}>
          Run the backtest
        </button>
      </div>
    </form>
  );
  return (
    <Split controls={side}>
      {params.id === undefined ? (
        <>
          <Head title="Test" about="See how stored portfolios did after the day on which they were known." />
          <Tabs label="Test" current="test" tabs={TEST_TABS} />
        </>
      ) : (
        <Back onClick={close}>All backtests</Back>
      )}
      <FormProblem form={form} />
      {result && <Result key={result.id} result={result} onDeleted={close} />}
      {!result && params.id !== undefined && <Gone />}
      {params.id === undefined && (
        <>
          {backtests.length > 0 ? (
            <Results results={backtests} label="Stored backtests" brief />
          ) : (
            <p class="empty">
              No backtest is stored yet. A portfolio needs prices after its last day, so pick one with an earlier ending
              to test it.
            </p>
          )}
          <Command
            lines={[
              chosen.length > 0 &&
                commandOf(["backtest", ...chosen.map(({ name }) => name)], form.table, form.options ?? {}),
            ]}
          />
        </>
      )}
    </Split>
  );
}
