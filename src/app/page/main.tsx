import { render, type VNode } from "preact";
import { useEffect, useErrorBoundary, useRef } from "preact/hooks";
import { addTooltips } from "../../report/page/script.js";
import { type Address, hrefOf, type Params, useAddress, type ViewProps } from "./address.js";
import { problemOf, takeToken } from "./api.js";
import { Empty, Problem } from "./parts/messages.js";
import { type Session, SessionContext, useLiveSession } from "./session.js";
import { CompareView } from "./views/compare.js";
import { PricesView } from "./views/data/data.js";
import { FindingsView } from "./views/data/findings.js";
import { PickView } from "./views/pick/pick.js";
import { ResultView } from "./views/result.js";
import { StoredView } from "./views/stored.js";
import { StudyView } from "./views/study/study.js";
import { TestView } from "./views/test.js";
import { OrdersView } from "./views/trade/orders.js";
import { RebalanceView } from "./views/trade/rebalance.js";
import { SuggestView } from "./views/trade/suggest.js";

/** By path. The first part of a path is its section. */
const VIEWS: Record<string, (props: ViewProps) => VNode> = {
  data: PricesView,
  "data/findings": FindingsView,
  pick: PickView,
  study: StudyView,
  test: TestView,
  "test/compare": CompareView,
  trade: RebalanceView,
  "trade/orders": OrdersView,
  "trade/suggest": SuggestView,
  stored: StoredView,
  "stored/result": ResultView,
};

const SECTIONS = { data: "Data", pick: "Pick", study: "Study", test: "Test", trade: "Trade", stored: "Stored" };
const FIRST_PARAMS: Record<string, Params> = { pick: { goal: "growth" }, study: { goal: "growth" } };
/** These open at their top, wherever they were left. */
const FORGETFUL = ["data", "stored"];

function App(): VNode {
  const [address, setParams] = useAddress();
  const { session, error } = useLiveSession();
  const { path, params } = address;
  const [section] = path.split("/");
  const main = useRef<HTMLElement>(null);
  const left = useRef<Record<string, Address>>({}).current;
  if (!FORGETFUL.includes(section)) left[section] = address;

  useEffect(() => {
    if (path !== "" || !session) return;
    const start = session.datasets.length > 0 ? "pick" : "data";
    location.replace(hrefOf(start, FIRST_PARAMS[start]));
  }, [path, session]);
  useEffect(() => {
    document.title = section in SECTIONS ? `${SECTIONS[section as keyof typeof SECTIONS]} · coplex` : "coplex";
    scrollTo(0, 0);
    // The link or button that led here is gone, and the keyboard goes on from the new view.
    if (document.activeElement === document.body && session) main.current?.focus({ preventScroll: true });
  }, [path]);

  return (
    <>
      <header class="top">
        <button type="button" class="skip" onClick={(): void => main.current?.focus()}>
          Skip to the view
        </button>
        <span class="brand">
          <img src="/icon.svg" alt="" width="20" height="20" /> coplex
        </span>
        <nav aria-label="Sections">
          {Object.entries(SECTIONS).map(([name, label]) => (
            <a
              key={name}
              href={hrefOf(left[name]?.path ?? name, left[name]?.params ?? FIRST_PARAMS[name])}
              aria-current={name === section ? "page" : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
        {session && <Status session={session} />}
      </header>
      <main ref={main} tabIndex={-1}>
        {error && (
          <div class={session ? "banner" : "page narrow"}>
            <Problem error={error} />
          </div>
        )}
        {session && path !== "" && (
          <SessionContext.Provider value={session}>
            <View key={`${session.starts} ${path}`} path={path} params={params} setParams={setParams} />
          </SessionContext.Provider>
        )}
      </main>
    </>
  );
}

function View({ path, ...props }: ViewProps & { path: string }): VNode {
  const [thrown] = useErrorBoundary();
  const Shown = Object.hasOwn(VIEWS, path) ? VIEWS[path] : undefined;
  if (Shown && !thrown) return <Shown {...props} />;
  return (
    <div class="page">
      <Empty title={Shown ? "This view cannot be shown" : "There is no such view"}>
        <Problem error={thrown && problemOf(new Error(String(thrown)))} />
        <a href={hrefOf("")}>Go to the start</a>
      </Empty>
    </div>
  );
}

function Status({ session: { jobs, database } }: { session: Session }): VNode {
  const job = jobs.findLast(({ state }) => state === "running");
  return (
    <span class="status">
      {job && <a href={hrefOf("study", { kind: job.command, job: String(job.id) })}>A {job.command} is running</a>}
      <span title={database}>{database.split(/[\\/]/).at(-1)}</span>
    </span>
  );
}

takeToken();
addTooltips();
// A file that misses its mark would otherwise take the page's place.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());
render(<App />, document.getElementById("app") as HTMLElement);
