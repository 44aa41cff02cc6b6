import type { VNode } from "preact";
import { useState } from "preact/hooks";

/** The commands that give what a view shows. */
export function Command({ lines }: { lines: readonly (string | false | undefined)[] }): VNode | null {
  const text = lines.filter(Boolean).join("\n");
  const [copied, setCopied] = useState<string>();
  if (text === "") return null;
  // Where the browser does not allow it, a click on the text selects it all.
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(text).then(
      () => setCopied(text),
      () => {},
    );
  return (
    <div class="command">
      <span>The same in a terminal</span>
      <button type="button" class="plain" onClick={copy}>
        {copied === text ? "Copied" : "Copy"}
      </button>
      <pre>{text.split(/(\s+)/).map((word) => (word.length < 30 && word.trim() ? <span>{word}</span> : word))}</pre>
    </div>
  );
}
