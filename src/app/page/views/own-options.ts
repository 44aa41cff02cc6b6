import { useEffect } from "preact/hooks";
import type { Stored, Unfinished } from "../../../store/types.js";
import type { Body } from "../../protocol.js";
import type { Params, ViewProps } from "../address.js";
import { paramsOf } from "../options.js";
import { useAnswer } from "../requests.js";
import { useSession } from "../session.js";

/** Where the address holds a result's id alone, this sets the controls to what that result was made with. */
export function useOwnOptions({ params, setParams }: ViewProps): void {
  const { controls, lists } = useSession();
  const isAlone = Object.keys(params).join() === "id";
  const { value: item, current } = useAnswer<Stored | Unfinished>("show", isAlone && { id: params.id });
  useEffect(() => {
    if (!item || !current || !Object.hasOwn(controls, item.kind)) return;
    const recorded: Body = { ...item.options };
    const benchmark = lists.find(({ name }) => name === recorded.benchmark)?.name;
    const own = paramsOf(controls[item.kind], recorded, item.id);
    setParams({ ...subjectOf(item), ...own, ...(benchmark && { benchmark }), id: params.id });
  }, [item, current]);
}

function subjectOf(item: Stored | Unfinished): Params {
  if (item.kind === "backtest") {
    return { portfolio: [item, ...item.comparisons].map(({ portfolio }) => portfolio.id ?? 0).join() };
  }
  const studied = item.kind === "stability" && !item.unfinished && item.portfolio.id;
  return { kind: item.kind, dataset: item.dataset, ...(studied && { portfolio: String(studied) }) };
}
