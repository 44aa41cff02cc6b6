import type { VNode } from "preact";
import { commandLine } from "../../../../core/option-text.js";
import { grouped } from "../../../../core/text.js";
import type { DatasetSummary } from "../../../../store/types.js";
import { hrefOf } from "../../address.js";
import { call } from "../../api.js";
import { Confirm } from "../../parts/buttons.js";
import { Command } from "../../parts/command.js";
import { DataTable } from "../../parts/layout.js";
import { useSession } from "../../session.js";

export function Datasets(): VNode {
  const { datasets } = useSession();
  return (
    <section aria-label="Datasets">
      <h2>Datasets</h2>
      <DataTable
        label="Stored datasets"
        rows={datasets}
        keyOf={({ name }): string => name}
        columns={[
          { label: "Name", cell: ({ name }) => <a href={hrefOf("pick", { dataset: name, goal: "growth" })}>{name}</a> },
          { label: "Stocks", cell: ({ tickers }) => grouped(tickers) },
          { label: "Dates", cell: ({ days }) => grouped(days) },
          { label: "From", cell: ({ firstDate }) => firstDate },
          { label: "To", cell: ({ lastDate }) => lastDate },
          { label: "Revision", cell: ({ revision }) => revision },
          { label: "Actions", kind: "actions", cell: (dataset) => <Actions {...dataset} /> },
        ]}
      />
      <Command lines={[commandLine(["list", "--datasets"])]} />
    </section>
  );
}

function Actions({ name: dataset, revision, revisions }: DatasetSummary): VNode {
  const command = (word: string): string => commandLine([word, "--dataset", dataset]);
  const isFirst = !revisions.some((other) => other < revision);
  return (
    <>
      <a href={hrefOf("data/findings", { dataset })} aria-label={`Findings in ${dataset}`}>
        Findings
      </a>
      <Confirm
        label="Undo"
        subject={`the last import into ${dataset}`}
        question={`Take back the last import into “${dataset}”?`}
        command={command("undo")}
        act={(): Promise<unknown> => call("undo", { dataset })}
      >
        {isFirst
          ? "No earlier revision is kept. If this was its first import, the dataset will be gone."
          : "The dataset goes back to what it held before. Stored results keep the prices that they were made from."}
      </Confirm>
      <Confirm
        label="Delete"
        subject={`the dataset ${dataset}`}
        question={`Delete the dataset “${dataset}”?`}
        command={command("delete")}
        act={(): Promise<unknown> => call("delete", { dataset })}
      >
        Its prices go, with every revision. Your own files are not touched.
      </Confirm>
    </>
  );
}
