/** A change from its preview to its start. What is started is what was previewed. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { asFailure, type Failure } from "../api/http.js";
import type { Operation, Work } from "../api/work.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { preview } from "./preview.js";

export type Proposal = ReturnType<typeof useProposal>;

/** `crypto.randomUUID` exists only over HTTPS and on loopback. */
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

/**
 * The filter keeps later deletions out, but others may take an ID or restore a parent meanwhile.
 * A change that this could make do more is previewed once more just before it starts.
 */
const needsSecondLook = ({ verb, body }: Work): boolean =>
  verb === "erase" || (verb !== "extend" && body.on_conflict !== "SKIP");

export function useProposal(change: Work, onStarted: (operation: Operation) => void) {
  const { server } = useSession();
  const [round, setRound] = useState(0);
  const [progress, setProgress] = useState<Operation>();
  const [isStarting, setStarting] = useState(false);
  const [startFailure, setStartFailure] = useState<Failure>();
  const inputs = [JSON.stringify(change), round];
  const attempt = useMemo(
    () => ({ key: newKey(), wasSent: false, controller: new AbortController() }),
    inputs,
  );
  useEffect(() => () => attempt.controller.abort(), [attempt]);

  function look(signal: AbortSignal) {
    setProgress(undefined);
    return preview(server, change, signal, setProgress);
  }
  const previewed = useLoad(look, inputs);
  const counts = previewed.isCurrent ? previewed.value : undefined;

  async function start(): Promise<void> {
    const { signal } = attempt.controller;
    // If only the answer was lost, a second look would see the change's own work.
    if (needsSecondLook(change) && !attempt.wasSent) {
      const isSame = JSON.stringify(await look(signal)) === JSON.stringify(counts);
      if (signal.aborted) return;
      if (!isSame) return setRound(round + 1);
    }
    attempt.wasSent = true;
    onStarted(await server.start(change, attempt.key));
  }

  function confirm(): void {
    setStarting(true);
    setStartFailure(undefined);
    start()
      .catch((error: unknown) => setStartFailure(asFailure(error)))
      .finally(() => setStarting(false));
  }

  return { previewed, counts, progress, isStarting, startFailure, wasOutdated: round > 0, confirm };
}
