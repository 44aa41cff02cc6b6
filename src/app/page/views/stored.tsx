import type { VNode } from "preact";
import { commandLine } from "../../../core/option-text.js";
import { summaryOf } from "../../../report/listing-words.js";
import type { Listing } from "../../../store/types.js";
import { hrefOf, type ViewProps } from "../address.js";
import { call } from "../api.js";
import { Confirm } from "../parts/buttons.js";
import { Command } from "../parts/command.js";
import { DataTable, Head } from "../parts/layout.js";
import { Empty } from "../parts/messages.js";
import { useSession } from "../session.js";

/** The commands that run as jobs, and can be resumed. Each stores a result of its own name's kind. */
export function isStudy(kind: string, controls: Record<string, object>): boolean {
  return "resume" in (controls[kind] ?? {});
}

export function StoredView({ params, setParams }: ViewProps): VNode {
  const { results, datasets } = useSession();
  const words = (params.find ?? "").toLowerCase().split(/\s+/);
  const found = results.filter((result) => {
    const text = [result.id, result.name, result.kind, result.dataset, summaryOf(result)].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
  const about = (
    <>
      Every portfolio and study, whether this page or a command made it. Prices and lists are under{" "}
      <a href={hrefOf("data")}>Data</a>.
    </>
  );
  return (
    <div class="page">
      <Head title="Stored" about={about}>
        {results.length > 0 && (
          <input
            type="search"
            aria-label="Find by name, kind or dataset"
            placeholder="Find by name, kind or dataset"
            value={params.find ?? ""}
            onInput={({ currentTarget }): void => setParams({ find: currentTarget.value || undefined })}
          />
        )}
      </Head>
      {found.length > 0 && <Results results={found} label="Stored results" />}
      {found.length === 0 && results.length > 0 && <Empty title="Nothing has those words">Try fewer of them.</Empty>}
      {results.length === 0 && (
        <Empty title="Nothing is stored yet">
          <p>A portfolio is stored when you save it, and a study or a test when you run it.</p>
          <a class="button primary" href={datasets.length > 0 ? hrefOf("pick", { goal: "growth" }) : hrefOf("data")}>
            {datasets.length > 0 ? "Pick a portfolio" : "Add prices"}
          </a>
        </Empty>
      )}
      <Command lines={[commandLine(["list"])]} />
    </div>
  );
}

/** The one stored last comes first. */
export function Results({
  results,
  label,
  brief,
}: {
  results: readonly Listing[];
  label: string;
  brief?: boolean;
}): VNode {
  const { controls } = useSession();
  const link = ({ id, kind, name }: Listing): VNode => (
    <a href={hrefOf(isStudy(kind, controls) ? "study" : brief ? "test" : "stored/result", { id: String(id) })}>
      {name}
    </a>
  );
  return (
    <DataTable
      label={label}
      rows={results.toReversed()}
      keyOf={({ id }): number => id}
      columns={[
        { label: "Name", cell: link },
        !brief && { label: "Id", cell: ({ id }) => id },
        { label: "Kind", kind: "text", cell: ({ kind }) => <span class="word">{kind}</span> },
        !brief && { label: "Dataset", kind: "text", cell: ({ dataset }) => <span class="word">{dataset}</span> },
        !brief && { label: "Up to", cell: ({ to }) => to },
        { label: "Summary", kind: "text", cell: summaryOf },
        { label: "Actions", kind: "actions", cell: (result) => <Delete {...result} /> },
      ]}
    />
  );
}

export function Delete({ id, name, kind, after }: Pick<Listing, "id" | "name" | "kind"> & { after?(): void }): VNode {
  return (
    <Confirm
      label="Delete"
      subject={name}
      question={`Delete the ${kind} “${name}”?`}
      command={commandLine(["delete", String(id)])}
      act={(): Promise<unknown> => call("delete", { id }).then(after)}
    >
      This cannot be taken back.{kind === "portfolio" && " Its backtests stay."}
    </Confirm>
  );
}
