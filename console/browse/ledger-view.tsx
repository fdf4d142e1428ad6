/** The trash or the history: its counts above, and its rows below. */

import { useState } from "preact/hooks";
import type { Choice } from "../api/filter.js";
import { filterOf, ledgerOf } from "../api/filter.js";
import type { Intent } from "../change/actions.js";
import { FailureNotice } from "../shell/notices.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";
import { Matches } from "./matches.js";
import { Overview } from "./overview.js";

interface Props {
  choice: Choice;
  /** Goes up whenever everything is to be read again. */
  revision: number;
  onRefresh(): void;
  onChoose(change: Choice): void;
  onOpen(path: string): void;
  onIntent(intent: Intent): void;
}

export function LedgerView({ revision, onRefresh, onOpen, onIntent, ...choosing }: Props) {
  const { server } = useSession();
  const [isTyping, setTyping] = useState(false);
  const ledger = ledgerOf(choosing.choice);
  const filter = filterOf(choosing.choice);
  const summary = useLoad((signal) => server.summarize(ledger, filter, signal), [filter, revision]);
  return (
    <>
      {summary.failure && <FailureNotice failure={summary.failure} retry={onRefresh} />}
      <Overview
        {...choosing}
        summary={summary}
        isTyping={isTyping}
        onTyping={setTyping}
        onRefresh={onRefresh}
      />
      <Matches
        key={`${revision} ${filter}`}
        {...choosing}
        summary={summary.isCurrent ? summary.value : undefined}
        isTyping={isTyping}
        hasNotice={summary.failure !== undefined}
        onOpen={onOpen}
        onIntent={onIntent}
      />
    </>
  );
}
