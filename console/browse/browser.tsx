/** The console's one screen. */

import { useState } from "preact/hooks";
import { HISTORY } from "../../src/recovery/ledger.js";
import { ledgerOf } from "../api/filter.js";
import type { Operation } from "../api/work.js";
import type { Intent } from "../change/actions.js";
import { Erase } from "../change/erase.js";
import { Extend } from "../change/extend.js";
import { OperationCard } from "../change/operation-card.js";
import { Restore } from "../change/restore.js";
import { Undo } from "../change/undo.js";
import { useFollowed } from "../change/use-followed.js";
import { EntryDrawer } from "../entry/entry-drawer.js";
import { idOf } from "../format.js";
import { NoHistory, whyNoHistory } from "../history/absence.js";
import { ChangeDrawer } from "../history/change-drawer.js";
import { useSession } from "../state/session.js";
import { NO_CHOICE, NOTHING_OPEN, useAddress } from "../state/use-address.js";
import { Found } from "./found.js";
import { LedgerView } from "./ledger-view.js";
import { Views } from "./views.js";

const PROMPTS = { restore: Restore, extend: Extend, erase: Erase, undo: Undo };

export function Browser() {
  const { history } = useSession();
  const [address, go] = useAddress();
  const [revision, setRevision] = useState(0);
  const [intent, setIntent] = useState<Intent>();
  const followed = useFollowed();
  const ledger = ledgerOf(address);
  const Prompt = intent && PROMPTS[intent.verb];
  const refresh = () => setRevision((count) => count + 1);

  function open(path: string): void {
    setIntent(undefined);
    const id = idOf(path);
    const isChange = path.startsWith(HISTORY.name);
    go({ entry: isChange ? undefined : id, change: isChange ? id : undefined });
  }

  function follow({ path }: Operation): void {
    setIntent(undefined);
    go({ entry: undefined, change: undefined });
    followed.add(path);
  }

  function content() {
    const { find } = address;
    if (find) return <Found key={`${revision} ${find}`} text={find} onOpen={open} />;
    const absence = ledger === HISTORY && whyNoHistory(history);
    if (absence) return <NoHistory why={absence} />;
    return (
      <LedgerView
        key={ledger.name}
        choice={address}
        revision={revision}
        onRefresh={refresh}
        onChoose={go}
        onOpen={open}
        onIntent={setIntent}
      />
    );
  }

  return (
    <>
      <Views address={address} onGo={go} />
      {followed.paths.map((path) => (
        <OperationCard
          key={path}
          path={path}
          onDone={refresh}
          onOpen={open}
          onShow={() => go({ ...NO_CHOICE, ...NOTHING_OPEN, view: HISTORY.name, operation: path })}
          onDismiss={() => followed.remove(path)}
        />
      ))}
      {content()}
      {address.entry && (
        <EntryDrawer key={address.entry} id={address.entry} onGo={go} onIntent={setIntent} />
      )}
      {address.change && (
        <ChangeDrawer key={address.change} id={address.change} onGo={go} onIntent={setIntent} />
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
