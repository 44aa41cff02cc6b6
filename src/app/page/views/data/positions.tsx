import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { shareCount } from "../../../../core/share-count.js";
import { counted, grouped, percent } from "../../../../core/text.js";
import type { OwnPortfolio } from "../../../../portfolio/types.js";
import type { Stored } from "../../../../store/types.js";
import { hrefOf, type Params } from "../../address.js";
import { call } from "../../api.js";
import { useForm } from "../../form.js";
import { commandOf } from "../../options.js";
import { SaveAs } from "../../parts/buttons.js";
import { Command } from "../../parts/command.js";
import { DatasetField, Field, MoreOptions } from "../../parts/fields.js";
import { DataTable } from "../../parts/layout.js";
import { Notices, Working } from "../../parts/messages.js";
import { useAnswer } from "../../requests.js";
import { dataVersion, useSession } from "../../session.js";
import type { Uploaded } from "../../upload.js";
import { PanelTitle } from "./import.js";
import { Answered, Answers, Question, useHead } from "./questions.js";

type Positions = Stored<OwnPortfolio>;

interface PositionsProps {
  uploaded: Uploaded;
  dataset?: string;
  onStored?(positions: Positions): void;
  onClose(): void;
}

/** What a file of positions is understood to hold, with the button that stores it. */
export function PositionsPreview({ uploaded, dataset, onStored, onClose }: PositionsProps): VNode {
  const session = useSession();
  const [file] = uploaded.files;
  const [params, setParams] = useState<Params>({ dataset: dataset ?? session.datasets[0]?.name });
  const [stored, setStored] = useState<Positions>();
  const unblamed = useForm(session.controls.add, { params, setParams });
  const body = unblamed.options && { ...unblamed.options, upload: uploaded.id };
  const trial = useAnswer<Positions>("add", body && { ...body, name: "positions", save: false }, dataVersion(session));
  const form = { ...unblamed.blame(trial.busy ? undefined : trial.error), culprit: undefined };
  const head = useHead(file);
  const shown = form.error ? undefined : trial.value;
  const taken = new Set(session.results.map(({ name }) => name));
  const usualName = ["", ...session.results.map((_, copy) => `-${copy + 2}`)]
    .map((end) => `positions${end}`)
    .find((name) => !taken.has(name));
  const save = async (name: string | undefined): Promise<void> => {
    const positions = await call<Positions>("add", { ...body, name: name ?? usualName });
    await session.refresh();
    setStored(positions);
    onStored?.(positions);
  };
  const command = (
    <Command lines={[commandOf(["add", stored?.name ?? usualName ?? "", file.name], form.table, form.options ?? {})]} />
  );

  if (stored) {
    const id = String(stored.id);
    return (
      <section class="panel" aria-label="Positions to add">
        <PanelTitle>{`Stored as ${stored.name}`}</PanelTitle>
        <div class="buttons">
          <a class="button primary" href={hrefOf("trade", { portfolio: id })}>
            Rebalance them
          </a>
          <a class="button" href={hrefOf("stored/result", { id })}>
            See how diversified they are
          </a>
        </div>
        {command}
      </section>
    );
  }
  return (
    <section class="panel" aria-label="Positions to add">
      <PanelTitle>{file.name}</PanelTitle>
      <Question form={form} head={head} />
      <Answered form={form} except={["dataset", "asOf"]} />
      <div class="columns even">
        <div>
          {shown && <Held positions={shown} />}
          {shown && (
            <Notices
              all
              notices={shown.notices}
              form={form}
              after={({ code, template = "" }): VNode | false =>
                code === "positions-read" && <Answers form={form} template={template} head={head} />
              }
            />
          )}
          {trial.busy && <Working>Reading</Working>}
        </div>
        <div class="fields">
          <DatasetField form={form} />
          <Field form={form} name="asOf" />
          <details>
            <summary>How to read and judge them</summary>
            <MoreOptions form={form} except={["dataset", "asOf"]} />
          </details>
        </div>
      </div>
      <div class="buttons">
        <SaveAs label="Store these positions" nameLabel="Name of the positions" disabled={!trial.current} save={save} />
        <button type="button" onClick={onClose}>
          Discard
        </button>
      </div>
      {command}
    </section>
  );
}

function Held({ positions: { holdings, cash, asOf } }: { positions: Positions }): VNode {
  return (
    <>
      <p>
        {counted(holdings.length, "holding")}
        {cash !== undefined && ` and ${grouped(cash, 2)} in cash`}, as of {asOf}.
      </p>
      <DataTable
        label="Positions"
        rows={holdings}
        keyOf={({ ticker }): string => ticker}
        columns={[
          { label: "Stock", cell: ({ ticker }) => ticker },
          holdings[0].shares !== undefined && {
            label: "Shares",
            cell: ({ shares = Number.NaN }) => shareCount(shares),
          },
          holdings[0].value !== undefined && { label: "Value", cell: ({ value = Number.NaN }) => grouped(value, 2) },
          { label: "Weight", cell: ({ weight }) => percent(weight) },
        ]}
      />
    </>
  );
}
