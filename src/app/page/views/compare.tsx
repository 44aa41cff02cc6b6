import type { VNode } from "preact";
import type { ShownChapter } from "../../../operations/look.js";
import { hrefOf, type Params, type ViewProps } from "../address.js";
import { useForm } from "../form.js";
import { commandOf } from "../options.js";
import { Download } from "../parts/buttons.js";
import { Command } from "../parts/command.js";
import { Field } from "../parts/fields.js";
import { Head, Split, Tabs } from "../parts/layout.js";
import { ReportBody } from "../parts/markup.js";
import { Empty, FormProblem, Working } from "../parts/messages.js";
import { useAnswer } from "../requests.js";
import { useSession } from "../session.js";
import { chosenOf, Ticks } from "./portfolios.js";
import { TEST_TABS } from "./test.js";

export function CompareView({ params: given, setParams }: ViewProps): VNode {
  const { controls, results } = useSession();
  const tested = results
    .filter(({ kind, finished }) => finished && (kind === "backtest" || kind === "walk-forward"))
    .reverse();
  const params: Params = {
    id: tested
      .slice(0, 2)
      .map(({ id }) => id)
      .join(),
    ...given,
  };
  const chosen = chosenOf(params.id, tested);
  const id = chosen.map((each) => each.id);
  const unblamed = useForm(controls.compare, { params, setParams });
  const isEnough = id.length > 1;
  const answer = useAnswer<Pick<ShownChapter, "markup">>(
    "view/comparison",
    isEnough && unblamed.options && { ...unblamed.options, id },
  );
  const form = unblamed.blame(isEnough ? answer.error : undefined);
  const names = chosenOf(String(answer.asked?.id), tested).map(({ name }) => name);

  const side = (
    <>
      {tested.length > 0 && <Ticks form={form} name="id" label="Backtests and walk-forwards" among={tested} />}
      {Object.keys(form.table).map((name) => (
        <Field key={name} form={form} name={name} />
      ))}
    </>
  );
  return (
    <Split controls={side}>
      <Head title="Test" about="Stored results side by side. The one ticked first is set against the others.">
        {isEnough && (
          <Download route="report/file" body={{ id }} name="comparison.html">
            Download their report
          </Download>
        )}
      </Head>
      <Tabs label="Test" current="test/compare" tabs={TEST_TABS} />
      <FormProblem form={form} />
      {!isEnough && (
        <Empty title="It takes two to compare">
          <p>
            Tick two or more backtests or walk-forwards. To make one, <a href={hrefOf("test")}>backtest a portfolio</a>{" "}
            or <a href={hrefOf("study", { kind: "walk-forward", goal: "growth" })}>walk a rule forward</a>.
          </p>
        </Empty>
      )}
      {isEnough && !answer.value && answer.busy && <Working>Comparing</Working>}
      {isEnough && answer.value && (
        <div class={answer.busy ? "reading pending" : "reading"}>
          {form.error && <p class="help">This is the last comparison that could be made.</p>}
          <ReportBody markup={answer.value.markup} />
          <Command lines={[commandOf(["compare", ...names], form.table, answer.asked ?? {})]} />
        </div>
      )}
    </Split>
  );
}
