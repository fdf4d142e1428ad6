/** The operations on show: those that this tab has not dismissed, and any others still running. */

import { useEffect, useRef } from "preact/hooks";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { useTabStorage } from "../state/use-tab-storage.js";

export function useFollowed() {
  const { server, description } = useSession();
  // The tab remembers them, since one that ends during a reload is no longer among the running.
  const [text, keep] = useTabStorage(`operations of ${description.caller}`);
  const paths = text.split(" ").filter(Boolean);
  const latest = useRef(paths);
  latest.current = paths;

  const add = (...added: string[]) => keep([...new Set([...added, ...latest.current])].join(" "));
  const remove = (path: string) => keep(latest.current.filter((one) => one !== path).join(" "));

  const { value: running = [] } = useLoad((signal) => server.running(signal), []);
  useEffect(() => add(...running.map(({ path }) => path)), [running.length]);
  return { paths, add, remove };
}
