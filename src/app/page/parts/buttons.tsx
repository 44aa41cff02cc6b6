import type { ComponentChildren, VNode } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Body } from "../../protocol.js";
import { download } from "../api.js";
import { useAction } from "../requests.js";
import { useSession } from "../session.js";
import { Command } from "./command.js";
import { Problem } from "./messages.js";

interface ConfirmProps {
  /** On the button. */
  label: string;
  /** What it acts on, for a listener who does not see the row. */
  subject: string;
  question: string;
  command?: string;
  act(): Promise<unknown>;
  /** What follows from it. */
  children: ComponentChildren;
}

/** A button for what cannot be taken back. It asks first, and reads the database again afterwards. */
export function Confirm(props: ConfirmProps): VNode {
  const [asking, setAsking] = useState(false);
  return (
    <>
      <button
        type="button"
        class="plain"
        aria-label={`${props.label} ${props.subject}`}
        onClick={(): void => setAsking(true)}
      >
        {props.label}
      </button>
      {asking && <Question {...props} onClose={(): void => setAsking(false)} />}
    </>
  );
}

function Question({ label, question, command, act, children, onClose }: ConfirmProps & { onClose(): void }): VNode {
  const { refresh } = useSession();
  const action = useAction();
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => dialog.current?.showModal(), []);
  const confirm = (): unknown =>
    action.run(async () => {
      await act();
      dialog.current?.close();
      await refresh();
    });
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={id}>
      <h2 id={id}>{question}</h2>
      <p>{children}</p>
      <Problem error={action.error} />
      <div class="buttons">
        <button type="button" onClick={(): void => dialog.current?.close()}>
          Cancel
        </button>
        <button type="button" class="primary" aria-disabled={action.busy} onClick={confirm}>
          {label}
        </button>
      </div>
      <Command lines={[command]} />
    </dialog>
  );
}

interface DownloadProps {
  route: string;
  body: Body;
  name: string;
  class?: string;
  "aria-label"?: string;
  children: string;
}

export function Download({ route, body, name, children, ...rest }: DownloadProps): VNode {
  const action = useAction();
  const start = (): unknown => action.run(() => download(route, body, name));
  return (
    <>
      <button type="button" {...rest} aria-busy={action.busy} onClick={start}>
        {children}
      </button>
      <Problem error={action.error} />
    </>
  );
}

interface SaveProps {
  /** On the button. */
  label: string;
  nameLabel?: string;
  disabled: boolean;
  save(name: string | undefined): Promise<unknown>;
}

/** A name, and a button that stores something under it. */
export function SaveAs({ label, nameLabel = "Name", disabled, save }: SaveProps): VNode {
  const action = useAction();
  const [name, setName] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    if (!disabled) void action.run(() => save(name.trim() || undefined).then(() => setName("")));
  };
  return (
    <form class="save" onSubmit={submit}>
      <input
        type="text"
        aria-label={nameLabel}
        aria-invalid={action.error !== undefined}
        placeholder={nameLabel}
        value={name}
        onInput={({ currentTarget }): void => {
          setName(currentTarget.value);
          action.clear();
        }}
      />
      <button type="submit" class="primary" aria-disabled={disabled} aria-busy={action.busy}>
        {label}
      </button>
      <Problem error={action.error} />
    </form>
  );
}
