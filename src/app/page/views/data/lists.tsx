import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Notice } from "../../../../core/notices.js";
import type { KeptList } from "../../../../store/lists.js";
import { hrefOf } from "../../address.js";
import { type Chosen, call, discardUpload, upload } from "../../api.js";
import { capital, inWords, labelOf } from "../../options.js";
import { Confirm, Download } from "../../parts/buttons.js";
import { Choose, DropZone } from "../../parts/files.js";
import { Notices, Problem } from "../../parts/messages.js";
import { useAction } from "../../requests.js";
import { useSession } from "../../session.js";
import { useUpload } from "../../upload.js";
import { PositionsPreview } from "./positions.js";

export function Lists(): VNode {
  const { controls } = useSession();
  const positions = useUpload();
  return (
    <section aria-label="Lists">
      <h2>Lists</h2>
      <p class="help">They are kept in the database, and you can choose them in any pick, study or test.</p>
      <div class="kinds">
        {Object.entries(controls.lists).map(([option, { help }]) => (
          <Kind key={option} option={option} help={help} />
        ))}
        <DropZone class="kind" onDrop={positions.send}>
          <h3>Positions</h3>
          <p class="help">
            What you hold: a broker's export, or tickers with shares, values or weights. They are kept as a portfolio,
            under <a href={hrefOf("stored")}>Stored</a>.
          </p>
          <Choose onChoose={positions.send}>Add positions</Choose>
          <Problem error={positions.action.error} />
        </DropZone>
      </div>
      {positions.uploaded && (
        <PositionsPreview key={positions.uploaded.id} uploaded={positions.uploaded} onClose={positions.drop} />
      )}
    </section>
  );
}

function Kind({ option, help }: { option: string; help: string }): VNode {
  const { lists, refresh } = useSession();
  const action = useAction();
  const [notices, setNotices] = useState<Notice[]>([]);
  const add = (chosen: Chosen[] | Promise<Chosen[]>): unknown =>
    action.run(async (calling) => {
      setNotices([]);
      const id = await upload(await chosen, calling);
      const kept = await call<{ notices: Notice[] }>("view/add-list", { option, upload: id }).finally(() =>
        discardUpload(id),
      );
      setNotices(kept.notices);
      await refresh();
    });
  return (
    <DropZone class="kind" onDrop={add}>
      <h3>{labelOf(option)}</h3>
      <p class="help">{capital(inWords(help))}.</p>
      <Choose onChoose={add}>{`Add ${option}`}</Choose>
      <Problem error={action.error} />
      <Notices all notices={notices} />
      <ul aria-live="polite">{lists.map((list) => list.option === option && <Kept key={list.name} {...list} />)}</ul>
    </DropZone>
  );
}

function Kept({ name, summary }: KeptList): VNode {
  return (
    <li>
      <span>
        <b>{name}</b> <span class="help">{summary}</span>
      </span>
      <Download class="plain" route="view/list-file" body={{ name }} name={name} aria-label={`Download ${name}`}>
        Download
      </Download>
      <Confirm
        label="Delete"
        subject={name}
        question={`Delete the list “${name}”?`}
        act={(): Promise<unknown> => call("view/delete-list", { name })}
      >
        Stored results keep what they used of it. Your own file is not touched.
      </Confirm>
    </li>
  );
}
