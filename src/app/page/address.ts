// The address holds all that a view shows, as in #/pick?goal=growth&theta=0.3, so a reload or a link gives it again.
import { useEffect, useState } from "preact/hooks";

/** Options as they would be typed. */
export type Params = Readonly<Record<string, string | undefined>>;

export interface Address {
  path: string;
  params: Params;
}

function read(): Address {
  const [path, query] = location.hash.replace(/^#\/?/, "").split(/\?(.*)/s);
  return { path, params: Object.fromEntries(new URLSearchParams(query)) };
}

export function hrefOf(path: string, params: Params = {}): string {
  const given = Object.entries(params).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const query = String(new URLSearchParams(given)).replaceAll("%2C", ",").replaceAll("%3A", ":");
  return `#/${path}${query && `?${query}`}`;
}

export function go(path: string, params?: Params): void {
  location.hash = hrefOf(path, params);
}

/** Browsers refuse more than about ten changes of address a second. */
const WRITE_MS = 150;
let pause: ReturnType<typeof setTimeout> | undefined;
let unwritten: { from: string; to: string } | undefined;

function write(to: string): void {
  if (pause !== undefined) {
    unwritten = { from: location.hash, to };
    return;
  }
  history.replaceState(null, "", to);
  pause = setTimeout(flush, WRITE_MS);
}

function flush(): void {
  const waiting = unwritten;
  [pause, unwritten] = [undefined, undefined];
  if (waiting?.from === location.hash) write(waiting.to);
}

/** The current address, and a way to change its options that leaves no trail for the Back button. */
export function useAddress(): [Address, (params: Params) => void] {
  const [address, setAddress] = useState(read);
  useEffect(() => {
    const follow = (): void => setAddress(read());
    addEventListener("hashchange", follow);
    follow();
    return (): void => removeEventListener("hashchange", follow);
  }, []);
  const setParams = (params: Params): void => {
    // A view that has been left may still hear the end of its work.
    if (read().path !== address.path) return;
    setAddress({ path: address.path, params });
    write(hrefOf(address.path, params));
  };
  return [address, setParams];
}

export interface ViewProps {
  params: Params;
  setParams(params: Params): void;
}
