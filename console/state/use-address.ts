/** The choice and the open entry live in the URL, so that a link shows the same and Back undoes. */

import { useEffect, useState } from "preact/hooks";
import type { Choice } from "../api/filter.js";

export interface Address extends Choice {
  /** The ID of the open entry. */
  entry?: string | undefined;
  /** The ID of the open change. */
  change?: string | undefined;
  /** What is looked for in the trash. */
  find?: string | undefined;
}

export const NO_CHOICE = {
  since: undefined,
  until: undefined,
  type: undefined,
  by: undefined,
  under: undefined,
  kind: undefined,
  field: undefined,
  uid: undefined,
  operation: undefined,
} satisfies Record<Exclude<keyof Choice, "view">, undefined>;

export const NOTHING_OPEN = { entry: undefined, change: undefined, find: undefined };

function read(): Address {
  const query = new URLSearchParams(location.search);
  const names = ["view", ...Object.keys({ ...NO_CHOICE, ...NOTHING_OPEN })].filter((name) =>
    query.has(name),
  );
  return Object.fromEntries(names.map((name) => [name, query.get(name)]));
}

export function useAddress(): [Address, (change: Address) => void] {
  const [address, setAddress] = useState(read);
  useEffect(() => {
    const follow = () => setAddress(read());
    addEventListener("popstate", follow);
    return () => removeEventListener("popstate", follow);
  }, []);

  function go(change: Address): void {
    const pairs = Object.entries({ ...read(), ...change });
    const url = new URL(location.href);
    url.search = String(new URLSearchParams(pairs.filter(([, value]) => value !== undefined)));
    if (url.href !== location.href) history.pushState(null, "", url);
    setAddress(read());
  }
  return [address, go];
}
