/** Text that outlasts a reload, but not its tab. */

import { useState } from "preact/hooks";
import { ROOT } from "../api/http.js";

/** A browser that blocks storage throws. The text then lasts as long as the page. */
function inStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}

export function useTabStorage(name: string): [string, (text: string) => void] {
  // Two APIs may share an origin, under different prefixes.
  const key = `${ROOT.pathname}${name}`;
  const [text, setText] = useState(() => inStorage((storage) => storage.getItem(key)) ?? "");
  function keep(next: string): void {
    inStorage((storage) => (next ? storage.setItem(key, next) : storage.removeItem(key)));
    setText(next);
  }
  return [text, keep];
}
