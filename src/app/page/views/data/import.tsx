import type { VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { omit } from "../../../../core/plain.js";
import { counted, listed } from "../../../../core/text.js";
import type { Imported } from "../../../../operations/import.js";
import { changesInWords, filesInWords } from "../../../../report/import-words.js";
import { takesFile, UPLOAD_PREFIX } from "../../../protocol.js";
import { hrefOf, type Params } from "../../address.js";
import { type Chosen, call, upload } from "../../api.js";
import { type Form, useForm } from "../../form.js";
import { capital, commandOf, inWords, labelOf } from "../../options.js";
import { Command } from "../../parts/command.js";
import { Field, MoreOptions, TextBox } from "../../parts/fields.js";
import { Choose } from "../../parts/files.js";
import { Facts } from "../../parts/layout.js";
import { Notices, Problem, Prose, Working } from "../../parts/messages.js";
import { useAction, useAnswer } from "../../requests.js";
import { useSession } from "../../session.js";
import type { Uploaded } from "../../upload.js";
import { Answered, Answers, Question, useHead } from "./questions.js";

/** The files and folders as a command would be given them. */
export function namesOf(files: readonly Chosen[]): string[] {
  return [...new Set(files.map(({ name }) => name.split("/")[0]))];
}

/** A heading that takes the focus as it appears, since its panel is the answer to what was just done. */
export function PanelTitle({ children }: { children: string }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [children]);
  return (
    <h2 ref={heading} tabIndex={-1}>
      {children}
    </h2>
  );
}

/** More groups of files than this are counted, and not described. */
const MOST_GROUPS = 6;

/** What the files are understood to hold, and what they would change, with the button that stores them. */
export function ImportPreview({ uploaded, onClose }: { uploaded: Uploaded; onClose(): void }): VNode {
  const { controls, datasets, refresh } = useSession();
  const names = namesOf(uploaded.files);
  const [params, setParams] = useState<Params>({ dataset: names.length > 1 ? "prices" : datasetNameOf(names[0]) });
  const [attached, setAttached] = useState<Record<string, string>>({});
  const [stored, setStored] = useState<Imported>();
  const storing = useAction();
  const unblamed = useForm(controls.import, { params, setParams });
  const body = unblamed.options && { ...unblamed.options, upload: uploaded.id };
  const trial = useAnswer<Imported>("import", body && !stored && !storing.busy && { ...body, dryRun: true }, datasets);
  const form = { ...unblamed.blame(trial.busy ? undefined : trial.error), culprit: undefined };
  const head = useHead(uploaded.files.find(({ name }) => form.error?.template.startsWith(name)) ?? uploaded.files[0]);
  const attachments = Object.keys(form.table).filter((name) => takesFile(form.table[name]));
  const command = commandOf(["import", ...names], form.table, { ...form.options, ...attached });
  const store = (): unknown =>
    storing.run(async (calling) => {
      setStored(await call<Imported>("import", body, calling));
      await refresh();
    });

  if (stored) return <StoredPrices imported={stored} command={command} onClose={onClose} />;
  const shown = form.error ? undefined : trial.value;
  const ownPlace = ["dataset", "replace", ...attachments];
  return (
    <section class="panel" aria-label="Files to import">
      <PanelTitle>{listed(names, 3)}</PanelTitle>
      <Question form={form} head={head} />
      <Answered form={form} except={ownPlace} />
      <div class="columns even">
        <div>
          {shown && <Understood imported={shown} pending={trial.busy} />}
          {shown && (
            <Notices
              all
              notices={shown.notices}
              form={form}
              after={({ template = "" }): VNode => <Answers form={form} template={template} head={head} />}
            />
          )}
          {trial.busy && <Working progress={trial.progress}>Reading</Working>}
        </div>
        <div class="fields">
          <DatasetName form={form} />
          {datasets.some(({ name }) => name === params.dataset) && <Field form={form} name="replace" />}
          {attachments.map((name) => (
            <Attachment
              key={name}
              form={form}
              name={name}
              file={attached[name]}
              onAttach={(file): void => setAttached(file ? { ...attached, [name]: file } : omit(attached, [name]))}
            />
          ))}
          <MoreOptions form={form} except={ownPlace} title="How to read the files" flat />
        </div>
      </div>
      <Problem error={storing.error} />
      <div class="buttons">
        <button
          type="button"
          class="primary"
          aria-disabled={!trial.current}
          aria-busy={storing.busy}
          onClick={(): unknown => trial.current && store()}
        >
          Store these prices
        </button>
        <button type="button" onClick={onClose}>
          Discard
        </button>
        {storing.busy && <Working progress={storing.progress}>Storing</Working>}
      </div>
      <Command lines={[command]} />
    </section>
  );
}

/** "sp500" for "sp500.csv.gz". */
function datasetNameOf(file: string): string {
  return file.replace(/(?<=.)(\.[a-z]{3,7})?(\.gz)?$/i, "");
}

function DatasetName({ form }: { form: Form }): VNode {
  const id = useId();
  const { datasets } = useSession();
  const name = form.params.dataset ?? "";
  const others = datasets.filter((dataset) => dataset.name !== name);
  return (
    <div class="field">
      <label for={id}>Store them as the dataset</label>
      <TextBox
        id={id}
        value={name}
        placeholder={String(form.usual.dataset)}
        onCommit={(dataset): void => form.set({ dataset })}
      />
      {others.length > 0 && (
        <div class="chips">
          <span class="help">Or add them to</span>
          {others.map(({ name: dataset }) => (
            <button key={dataset} type="button" onClick={(): void => form.set({ dataset })}>
              {dataset}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

interface AttachmentProps {
  form: Form;
  name: string;
  /** The name of what has been attached. */
  file?: string;
  onAttach(file: string | undefined): void;
}

/** A further file that an option takes, such as that of volumes. */
function Attachment({ form, name, file, onAttach }: AttachmentProps): VNode {
  const action = useAction();
  const attach = (files: Chosen[]): unknown =>
    action.run(async (calling) => {
      form.set({ [name]: UPLOAD_PREFIX + (await upload(files, calling)) });
      onAttach(files.length > 1 ? `${name}/` : files[0].name);
    });
  const detach = (): void => {
    form.set({ [name]: undefined });
    onAttach(undefined);
  };
  return (
    <div class="field">
      <div class="chips">
        <b>{labelOf(name)}</b>
        {file ? (
          <button type="button" aria-label={`Take back ${file}`} onClick={detach}>
            {file} ×
          </button>
        ) : (
          <Choose takes="files" onChoose={attach}>
            {`Add ${name}`}
          </Choose>
        )}
      </div>
      <p class="help">Optional. {capital(inWords(form.table[name].help))}.</p>
      <Problem error={action.error} />
    </div>
  );
}

function holdingOf({ tickers, days, firstDate, lastDate, tradedValue }: Imported): string {
  return `${counted(tickers, "stock")} on ${counted(days, "date")}, ${firstDate} to ${lastDate}, ${tradedValue ? "with" : "without"} traded value`;
}

function Understood({ imported, pending }: { imported: Imported; pending: boolean }): VNode {
  const { files, tickersRead, skipped, changes, rescaled, dataset, changed } = imported;
  const groups = filesInWords(files, tickersRead);
  return (
    <div class={pending ? "pending" : undefined}>
      <h3>What was understood</h3>
      {groups.slice(0, MOST_GROUPS).map(({ title, rows }) => (
        <div key={title}>
          {files.length > 1 && <p class="help">{title}</p>}
          <Facts rows={rows} />
        </div>
      ))}
      {groups.length > MOST_GROUPS && (
        <p class="help">And {counted(groups.length - MOST_GROUPS, "more kind")} of file.</p>
      )}
      {skipped.length > 0 && (
        <details>
          <summary>{counted(skipped.length, "file")} passed over</summary>
          <Facts rows={skipped.map(({ path, reason }) => [path, reason])} />
        </details>
      )}
      <h3>What would change</h3>
      <p>
        {changes ? `The dataset “${dataset}” would hold` : `A new dataset, “${dataset}”, would hold`}{" "}
        <Prose text={holdingOf(imported)} />. {!changed && "That is what it holds now."}
      </p>
      {changes && <Facts rows={changesInWords(changes, rescaled)} />}
    </div>
  );
}

function StoredPrices({ imported, command, onClose }: { imported: Imported; command: string; onClose(): void }): VNode {
  const { dataset, changed, revision } = imported;
  return (
    <section class="panel" aria-label="Files to import">
      <PanelTitle>{changed ? "The prices are stored" : "Nothing changed"}</PanelTitle>
      <p>
        The dataset “{dataset}” holds <Prose text={holdingOf(imported)} />. This is revision {revision}.
      </p>
      <div class="buttons">
        <a class="button primary" href={hrefOf("pick", { dataset, goal: "growth" })}>
          Pick from them
        </a>
        <a class="button" href={hrefOf("data/findings", { dataset })}>
          See what looks wrong
        </a>
        <button type="button" class="plain" onClick={onClose}>
          Close
        </button>
      </div>
      <Command lines={[command]} />
    </section>
  );
}
