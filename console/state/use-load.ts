/** Loads something whenever its inputs change, and tries again while the server is away. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { asFailure, type Failure } from "../api/http.js";

const RETRY_MS = 3000;

export interface Loaded<Value> {
  /** The last that came. While `isCurrent` is false, it belongs to earlier inputs. */
  value: Value | undefined;
  isCurrent: boolean;
  failure: Failure | undefined;
  retry(): void;
}

export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: unknown[],
): Loaded<Value> {
  const ticket = useMemo(() => Symbol(), inputs);
  const [attempt, setAttempt] = useState(0);
  const [last, setLast] = useState<{ ticket?: symbol; value?: Value; failure?: Failure }>({});
  const retry = () => setAttempt((count) => count + 1);

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let timer: number | undefined;
    load(signal).then(
      (value) => {
        if (!signal.aborted) setLast({ ticket, value });
      },
      (error: unknown) => {
        if (signal.aborted) return;
        const failure = asFailure(error);
        setLast((before) => ({ ...before, ticket, failure }));
        if (failure.isPassing) timer = setTimeout(retry, RETRY_MS);
      },
    );
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [ticket, attempt]);

  const isSettled = last.ticket === ticket;
  const failure = isSettled ? last.failure : undefined;
  return { value: last.value, isCurrent: isSettled && !failure, failure, retry };
}
