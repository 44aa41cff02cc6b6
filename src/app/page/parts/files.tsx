import type { ComponentChildren, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Chosen } from "../api.js";

interface ChooseProps {
  children: string;
  class?: string;
  takes?: "file" | "files" | "folder";
  onChoose(files: Chosen[]): void;
}

/** A button that opens the system's file dialog. */
export function Choose({ children, takes = "file", onChoose, ...rest }: ChooseProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  const take = (element: HTMLInputElement): void => {
    const files = [...(element.files ?? [])].map((file) => ({ name: file.webkitRelativePath || file.name, file }));
    // So that the same file can be chosen again, once it has been mended.
    element.value = "";
    if (files.length > 0) onChoose(files);
  };
  const open = (): void => {
    if (input.current) Object.assign(input.current, { webkitdirectory: takes === "folder" }).click();
  };
  return (
    <>
      <button type="button" {...rest} onClick={open}>
        {children}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={takes !== "file"}
        onChange={({ currentTarget }): void => take(currentTarget)}
      />
    </>
  );
}

async function filesIn(entry: FileSystemEntry): Promise<Chosen[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ name: entry.fullPath.replace(/^\//, ""), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Chosen[] = [];
  // A folder is read a batch at a time, until an empty one.
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    found.push(...(await Promise.all(batch.map(filesIn))).flat());
  }
}

/** The files that were dropped, with those in any folder among them. It must be called during the event. */
export async function droppedFiles({ items }: DataTransfer): Promise<Chosen[]> {
  const found = [...items].map((item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry ? filesIn(entry) : file ? [{ name: file.name, file }] : [];
  });
  return (await Promise.all(found)).flat();
}

interface DropProps {
  class: string;
  onDrop(files: Promise<Chosen[]>): void;
  children: ComponentChildren;
}

/** A place to drop files. The buttons in it do the same by keyboard. */
export function DropZone({ class: look, onDrop, children }: DropProps): VNode {
  const [over, setOver] = useState(false);
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    setOver(event.type === "dragover");
    if (event.type === "drop") onDrop(droppedFiles(event.dataTransfer));
  };
  const listeners = { onDragOver: hover, onDragLeave: hover, onDrop: hover };
  return (
    <div class={over ? `${look} over` : look} {...listeners}>
      {children}
    </div>
  );
}
