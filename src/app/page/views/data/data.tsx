import type { VNode } from "preact";
import { go, type ViewProps } from "../../address.js";
import { call } from "../../api.js";
import { Choose, DropZone } from "../../parts/files.js";
import { Head, Tabs } from "../../parts/layout.js";
import { Problem, Working } from "../../parts/messages.js";
import { useAction } from "../../requests.js";
import { useSession } from "../../session.js";
import { useUpload } from "../../upload.js";
import { Datasets } from "./datasets.js";
import { ImportPreview } from "./import.js";
import { Lists } from "./lists.js";

export const DATA_TABS = [
  ["data", "Prices and lists"],
  ["data/findings", "Findings"],
] as const;

export function PricesView(_: ViewProps): VNode {
  const { datasets, refresh } = useSession();
  const { uploaded, send, drop, action } = useUpload();
  const sampling = useAction();
  const isEmpty = datasets.length === 0;
  const startFromSample = (): unknown =>
    sampling.run(async () => {
      const { dataset, lists } = await call<{ dataset: string; lists: Record<string, string> }>("view/sample");
      await refresh();
      go("pick", { dataset, goal: "growth", sectors: lists.sectors });
    });
  const sample = (
    <button type="button" class={isEmpty ? undefined : "plain"} aria-busy={sampling.busy} onClick={startFromSample}>
      Start from the sample
    </button>
  );

  return (
    <div class="page">
      {isEmpty && !uploaded ? <Welcome /> : <Head title="Data" />}
      {!isEmpty && <Tabs label="Data" current="data" tabs={DATA_TABS} />}
      <DropZone class={isEmpty && !uploaded ? "drop large" : "drop"} onDrop={send}>
        <p>
          <b>Drop price files or a folder here</b>
          CSV, text, Excel or Parquet, as a vendor or a spreadsheet wrote them. Nothing is stored until you say so.
        </p>
        <div class="buttons">
          <Choose takes="files" class={isEmpty && !uploaded ? "primary" : undefined} onChoose={send}>
            Choose files
          </Choose>
          <Choose takes="folder" onChoose={send}>
            Choose a folder
          </Choose>
          {!datasets.some(({ name }) => name === "sample") && sample}
        </div>
      </DropZone>
      {action.busy && (
        <div class="buttons">
          <Working progress={action.progress}>Uploading</Working>
          <button type="button" onClick={action.cancel}>
            Cancel
          </button>
        </div>
      )}
      <Problem error={action.error ?? sampling.error} />
      {uploaded && <ImportPreview key={uploaded.id} uploaded={uploaded} onClose={drop} />}
      {isEmpty && !uploaded && <Steps />}
      {!isEmpty && <Datasets />}
      {!isEmpty && <Lists />}
    </div>
  );
}

function Welcome(): VNode {
  return (
    <div class="welcome">
      <h1>Pick stocks that do not move together</h1>
      <p>
        coplex finds the best-scoring set of stocks in which no holding moves with more than a few others. It runs on
        this computer, and your prices never leave it.
      </p>
    </div>
  );
}

const STEPS = [
  ["Pick", "Choose a goal, drag θ, and watch who comes and who goes."],
  ["Study", "See how much the answer depends on your settings."],
  ["Test", "Backtest it against an index, or your own holdings."],
  ["Trade", "Rebalance from your positions, and download the orders."],
];

function Steps(): VNode {
  return (
    <ol class="steps" aria-label="What comes next">
      {STEPS.map(([title, text]) => (
        <li key={title}>
          <b>{title}</b>
          {text}
        </li>
      ))}
    </ol>
  );
}
