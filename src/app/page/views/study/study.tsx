import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { commandLine } from "../../../../core/option-text.js";
import { omit } from "../../../../core/plain.js";
import type { Progress } from "../../../../core/tasks.js";
import { counted } from "../../../../core/text.js";
import type { Listing, Stored, Unfinished } from "../../../../store/types.js";
import type { Body, Job } from "../../../protocol.js";
import type { Params, ViewProps } from "../../address.js";
import { ask } from "../../api.js";
import { type Form, useForm } from "../../form.js";
import { capital, commandOf } from "../../options.js";
import { Command } from "../../parts/command.js";
import { DatasetField, Field, MoreOptions, Segments, Select } from "../../parts/fields.js";
import { Back, Head, NeedsPrices, Split } from "../../parts/layout.js";
import { FormProblem, Working } from "../../parts/messages.js";
import { useAction, useAnswer } from "../../requests.js";
import { portfoliosOf, useSession } from "../../session.js";
import { useOwnOptions } from "../own-options.js";
import { GoalField, useListOptions } from "../pick/controls.js";
import { Gone, Result } from "../result.js";
import { Delete, isStudy, Results } from "../stored.js";
import { Grid } from "./grid.js";

interface Kind {
  about: string;
  /** The options that are not folded away. */
  foremost: string[];
  /** It studies a stored portfolio, and not a set of rules. */
  ofPortfolio?: boolean;
}

const KINDS: Record<string, Kind> = {
  sweep: {
    about: "Picks a portfolio for every θ and k of a grid, to show how much the answer depends on them.",
    foremost: ["theta", "density", "k", "lookback", "walkForward"],
  },
  "walk-forward": {
    about: "Picks again at each date from what was known then, and follows the money: the honest test of a rule.",
    foremost: ["every", "lookback", "from", "maxChanges", "peers", "benchmark"],
  },
  stability: {
    about: "Picks again on resampled history, to show which holdings are there by more than chance.",
    foremost: ["samples"],
    ofPortfolio: true,
  },
};

export function StudyView(props: ViewProps): VNode {
  return useSession().datasets.length > 0 ? <Study {...props} /> : <NeedsPrices title="Study" />;
}

function Study({ params: given, setParams }: ViewProps): VNode {
  const session = useSession();
  const { controls, results, jobs } = session;
  useOwnOptions({ params: given, setParams });
  const followed = jobs.find(({ id }) => String(id) === given.job);
  const id = followed?.result ?? (given.id === undefined ? undefined : Number(given.id));
  const result = results.find((each) => each.id === id);
  const job = jobs.findLast((each) => id !== undefined && each.result === id && each.state === "running") ?? followed;
  const kinds = Object.keys(KINDS).filter((each) => isStudy(each, controls));
  const kind = kinds.find((each) => each === (given.kind ?? result?.kind)) ?? "sweep";
  const { about, foremost, ofPortfolio } = KINDS[kind];
  const table = ofPortfolio ? omit(controls[kind], ["dataset"]) : controls[kind];
  const params: Params = { dataset: session.datasets[0].name, ...given };
  const portfolio = params.portfolio ?? portfoliosOf(session)[0]?.id;

  // A job's number means nothing to the next start of the app, and a study's id does.
  useEffect(() => {
    if (followed?.result !== undefined && String(followed.result) !== given.id)
      setParams({ ...given, id: String(followed.result) });
  }, [followed?.result]);
  const starting = useAction();
  const unblamed = useForm(table, {
    params,
    setParams: (next) => setParams(job?.state === "failed" ? omit(next, ["job"]) : next),
  });
  const form = unblamed.blame(starting.error ?? job?.error);
  const start = (command: string, body: Body, next: Params): unknown =>
    starting.run(async () => {
      const started = await ask<Job>("POST", `jobs/${command}`, body);
      await session.refresh();
      setParams({ ...next, job: String(started.id) });
    });
  const run = (event: Event): void => {
    event.preventDefault();
    if (form.options && job?.state !== "running")
      start(kind, { ...form.options, ...(ofPortfolio && { portfolio }) }, { ...omit(params, ["id"]), kind });
  };
  const close = (): void => setParams(omit(params, ["id", "job"]));
  const studies = results.filter((each) => isStudy(each.kind, controls));
  const command = commandOf(ofPortfolio ? [kind, portfolio ?? "PORTFOLIO"] : [kind], table, form.options ?? {});
  const isOpen = id !== undefined ? job?.state !== "failed" || result !== undefined : job?.state === "running";

  const side = (
    <form onSubmit={run}>
      <Segments
        label="Kind of study"
        value={kind}
        choices={kinds.map((each) => [each, capital(each)])}
        onChange={(chosen): void =>
          setParams({ ...omit(params, ["id", "job", "theta", "density", "k"]), kind: chosen })
        }
      />
      {ofPortfolio ? (
        <Select
          label="Portfolio"
          value={portfolio?.toString()}
          choices={portfoliosOf(session).map((each) => [each.id, each.name])}
          onChange={(chosen): void => form.set({ portfolio: chosen })}
        />
      ) : (
        <DatasetField form={form} />
      )}
      <Rules form={form} foremost={foremost} />
      <div class="launch">
        <button type="submit" class="primary" aria-disabled={job?.state === "running"} aria-busy={starting.busy}>
          Run the {ofPortfolio ? "study" : kind}
        </button>
      </div>
    </form>
  );
  return (
    <Split controls={side}>
      {isOpen ? <Back onClick={close}>All studies</Back> : <Head title="Study" about={about} />}
      <FormProblem form={form} />
      {isOpen ? (
        <Opened
          key={id}
          result={result}
          job={job}
          onDeleted={close}
          onResume={(study): unknown => start(study.kind, { resume: study.id }, params)}
        />
      ) : (
        <>
          {studies.length > 0 ? (
            <Results results={studies} label="Stored studies" brief />
          ) : (
            <p class="empty">No study is stored yet. Set one up, and run it.</p>
          )}
          <Command lines={[command]} />
        </>
      )}
    </Split>
  );
}

function Rules({ form, foremost }: { form: Form; foremost: readonly string[] }): VNode {
  const shown = [...new Set([...foremost, ...useListOptions(form).filter((name) => name !== "benchmark"), "name"])];
  const isGrid = form.table.theta?.type === "numbers";
  const otherwise = (name: string): string | undefined =>
    isGrid
      ? { theta: "such as 0.1:0.5:0.05", density: form.params.theta ? "" : "0.1:0.9:0.1", k: "1,2,3" }[name]
      : undefined;
  return (
    <>
      {form.table.goal && <GoalField form={form} />}
      {shown.map((name) => (
        <Field
          key={name}
          form={form}
          name={name}
          otherwise={otherwise(name)}
          brief={name === "name" || form.table[name]?.type === "file"}
        />
      ))}
      <MoreOptions form={form} except={["dataset", "goal", ...shown]} />
    </>
  );
}

interface OpenedProps {
  result?: Listing;
  job?: Job;
  onResume(study: Listing): void;
  onDeleted(): void;
}

/** A study as far as it has come. */
function Opened({ result, job, onResume, onDeleted }: OpenedProps): VNode {
  const { refresh } = useSession();
  const running = job?.state === "running";
  const cancelling = useAction();
  const shown = useAnswer<Stored | Unfinished>("show", result && { id: result.id }, [
    result?.finished,
    job?.progress,
    job?.state,
    useTick(result?.finished === false),
  ]);
  const study = shown.value;
  if (!result && !running) return <Gone />;
  const cancel = (): unknown => cancelling.run(() => ask("DELETE", `jobs/${job?.id}`).then(refresh));
  return (
    <>
      {!result?.finished && <Head title={result?.name ?? capital(job?.command ?? "")} />}
      {!result?.finished && (
        <div class="buttons toolbar">
          {running ? (
            <Working progress={job.progress}>Preparing</Working>
          ) : (
            <span role="status">
              It is unfinished
              {study?.unfinished && `, with ${counted(study.stepsDone, "step")} stored`}.
            </span>
          )}
          <button
            type="button"
            class={running ? undefined : "primary"}
            onClick={(): unknown => (running ? cancel() : result && onResume(result))}
          >
            {running ? "Cancel" : "Resume"}
          </button>
          {!running && result && <Delete {...result} after={onDeleted} />}
        </div>
      )}
      {running && job.progress && !(study?.kind === "sweep" && study.cells.length > 0) && <Tally {...job.progress} />}
      {study?.kind === "sweep" && <Grid sweep={study} />}
      {study?.unfinished && study.kind !== "sweep" && running && (
        <p class="help">Its report will stand here. You can leave the page meanwhile.</p>
      )}
      {result?.finished && <Result result={result} onDeleted={onDeleted} />}
      {result?.finished === false && <Command lines={[commandLine([result.kind, "--resume", String(result.id)])]} />}
    </>
  );
}

/** More steps than this would fill the screen, and the bar says enough. */
const MOST_TALLIED = 400;

/** A square for each date or sample of a study. The bar says the same to a listener. */
function Tally({ done, total }: Progress): VNode | null {
  if (!(total > 1 && total <= MOST_TALLIED)) return null;
  return (
    <div class="tally" aria-hidden="true">
      {Array.from({ length: total }, (_, step) => (
        <span key={step} class={step < done ? "filled" : undefined} />
      ))}
    </div>
  );
}

/** A command may be running the study, and then no job tells of its progress. */
const TICK_MS = 2000;

/** A number that grows while `going`. */
function useTick(going: boolean): number {
  const [tick, setTick] = useState(0);
  useEffect(() => {
    const timer = going ? setInterval(() => setTick((now) => now + 1), TICK_MS) : undefined;
    return (): void => clearInterval(timer);
  }, [going]);
  return tick;
}
