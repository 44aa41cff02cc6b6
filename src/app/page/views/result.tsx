import type { ComponentChildren, VNode } from "preact";
import type { ShownChapter } from "../../../operations/look.js";
import type { Listing, Stored } from "../../../store/types.js";
import { go, hrefOf, type ViewProps } from "../address.js";
import { Download } from "../parts/buttons.js";
import { Command } from "../parts/command.js";
import { Back } from "../parts/layout.js";
import { ReportBody } from "../parts/markup.js";
import { Empty, Problem, Working } from "../parts/messages.js";
import { useAnswer } from "../requests.js";
import { useSession } from "../session.js";
import { paramsOfResult, pickTable } from "./pick/pick.js";
import { Delete } from "./stored.js";

export function ResultView({ params }: ViewProps): VNode {
  const result = useSession().results.find(({ id }) => String(id) === params.id);
  return (
    <div class="page narrow">
      <Back onClick={(): void => go("stored")}>All that is stored</Back>
      {result ? (
        <Result key={result.id} result={result} onDeleted={(): void => go("stored")}>
          {result.kind === "portfolio" && <PortfolioActions id={result.id} />}
        </Result>
      ) : (
        <Gone />
      )}
    </div>
  );
}

export function Gone(): VNode {
  return (
    <Empty title="This is not stored any more">
      <a href={hrefOf("stored")}>See what is</a>
    </Empty>
  );
}

function PortfolioActions({ id }: { id: number }): VNode {
  const { controls } = useSession();
  const { value: stored } = useAnswer<Stored>("show", { id });
  const portfolio = String(id);
  // A rebalance and an analyst's own holdings are no pick's answer, so no slider would give them again.
  const isPick = stored?.kind === "portfolio" && stored.source === "pick" && !stored.kept;
  const cell = isPick &&
    stored.fromStudy !== undefined && {
      fromStudy: String(stored.fromStudy),
      theta: String(stored.theta),
      k: String(stored.k),
    };
  const links: [string, string | false][] = [
    ["Open as a pick", isPick && hrefOf("pick", cell || paramsOfResult(pickTable(controls), stored))],
    ["Backtest", hrefOf("test", { portfolio })],
    ["Stability", isPick && hrefOf("study", { kind: "stability", portfolio })],
    ["Rebalance", hrefOf("trade", { portfolio })],
    ["Orders", hrefOf("trade/orders", { portfolio })],
  ];
  return (
    <>
      {links.map(
        ([label, href]) =>
          href && (
            <a key={label} class="button" href={href}>
              {label}
            </a>
          ),
      )}
    </>
  );
}

interface ResultProps {
  result: Listing;
  onDeleted(): void;
  /** More buttons. */
  children?: ComponentChildren;
}

/** A stored result as its report shows it. */
export function Result({ result, onDeleted, children }: ResultProps): VNode {
  const { datasets, results } = useSession();
  const { id, name, kind } = result;
  // A portfolio's report has its backtests too.
  const backtests = kind === "portfolio" && results.filter((each) => each.kind === "backtest").length;
  const chapter = useAnswer<ShownChapter>("view/chapter", { id }, [datasets, backtests]);
  return (
    <div class="reading">
      <div class="buttons toolbar">
        {children}
        <Download route="report/file" body={{ id }} name={`${name}.html`}>
          Download the report
        </Download>
        <Download route="export/file" body={{ id, format: "csv" }} name={`${name}.csv`} aria-label="Download as CSV">
          CSV
        </Download>
        <Download route="export/file" body={{ id, format: "json" }} name={`${name}.json`} aria-label="Download as JSON">
          JSON
        </Download>
        <span class="last">
          <Delete {...result} after={onDeleted} />
        </span>
      </div>
      <Problem error={chapter.error} />
      {chapter.busy && !chapter.value && <Working>Drawing the report</Working>}
      {chapter.value && <ReportBody markup={chapter.value.markup} />}
      <Command lines={[chapter.value?.command]} />
    </div>
  );
}
