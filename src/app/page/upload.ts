import { useEffect, useState } from "preact/hooks";
import { type Chosen, discardUpload, upload } from "./api.js";
import { type Action, useAction } from "./requests.js";

export interface Uploaded {
  id: string;
  files: Chosen[];
}

/** Files that have been uploaded and not yet stored. They are discarded when others are, or the view is left. */
export function useUpload(): {
  uploaded?: Uploaded;
  send(files: Chosen[] | Promise<Chosen[]>): void;
  drop(): void;
  action: Action;
} {
  const action = useAction();
  const [uploaded, setUploaded] = useState<Uploaded>();
  useEffect(() => (): void => uploaded && discardUpload(uploaded.id), [uploaded]);
  const send = (chosen: Chosen[] | Promise<Chosen[]>): void =>
    void action.run(async (calling) => {
      setUploaded(undefined);
      const files = await chosen;
      if (files.length === 0) throw new Error("There are no files in that.");
      setUploaded({ id: await upload(files, calling), files });
    });
  return { uploaded, send, drop: (): void => setUploaded(undefined), action };
}
