/** The console's one screen. */

import { useState } from "preact/hooks";
import type { Operation } from "../api/changes.js";
import { filterOf } from "../api/filter.js";
import type { Intent } from "../change/actions.js";
import { Erase } from "../change/erase.js";
import { Extend } from "../change/extend.js";
import { OperationCard } from "../change/operation-card.js";
import { Restore } from "../change/restore.js";
import { useFollowed } from "../change/use-followed.js";
import { EntryDrawer } from "../entry/entry-drawer.js";
import { idOf } from "../format.js";
import { FailureNotice } from "../shell/notices.js";
import { useSession } from "../state/session.js";
import { useAddress } from "../state/use-address.js";
import { useLoad } from "../state/use-load.js";
import { Matches } from "./matches.js";
import { Overview } from "./overview.js";

const PROMPTS = { restore: Restore, extend: Extend, erase: Erase };

export function Browser() {
  const { trash } = useSession();
  const [address, go] = useAddress();
  const [revision, setRevision] = useState(0);
  const [intent, setIntent] = useState<Intent>();
  const [isTyping, setTyping] = useState(false);
  const followed = useFollowed();
  const filter = filterOf(address);
  const summary = useLoad((signal) => trash.summarize(filter, signal), [filter, revision]);
  const Prompt = intent && PROMPTS[intent.verb];

  const refresh = () => setRevision((count) => count + 1);

  function open(path: string): void {
    setIntent(undefined);
    go({ entry: idOf(path) });
  }

  function follow({ path }: Operation): void {
    setIntent(undefined);
    go({ entry: undefined });
    followed.add(path);
  }

  return (
    <>
      {followed.paths.map((path) => (
        <OperationCard
          key={path}
          path={path}
          onDone={refresh}
          onOpen={open}
          onDismiss={() => followed.remove(path)}
        />
      ))}
      {summary.failure && <FailureNotice failure={summary.failure} retry={refresh} />}
      <Overview
        choice={address}
        summary={summary}
        isTyping={isTyping}
        onChoose={go}
        onTyping={setTyping}
        onRefresh={refresh}
      />
      <Matches
        key={`${revision} ${filter}`}
        choice={address}
        summary={summary.isCurrent ? summary.value : undefined}
        isTyping={isTyping}
        hasNotice={summary.failure !== undefined}
        onChoose={go}
        onOpen={open}
        onIntent={setIntent}
      />
      {address.entry && (
        <EntryDrawer key={address.entry} id={address.entry} onGo={go} onIntent={setIntent} />
      )}
      {Prompt && (
        <Prompt
          target={intent.target}
          onOpen={open}
          onStarted={follow}
          onClose={() => setIntent(undefined)}
        />
      )}
    </>
  );
}
