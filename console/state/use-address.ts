/** The choice and the open entry live in the URL, so that a link shows the same and Back undoes. */

import { useEffect, useState } from "preact/hooks";
import type { Choice } from "../api/filter.js";

export interface Address extends Choice {
  /** The ID of the open entry. */
  entry?: string | undefined;
}

export const NO_CHOICE = {
  since: undefined,
  until: undefined,
  type: undefined,
  by: undefined,
  under: undefined,
} satisfies Record<keyof Choice, undefined>;

function read(): Address {
  const query = new URLSearchParams(location.search);
  const names = [...Object.keys(NO_CHOICE), "entry"].filter((name) => query.has(name));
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
