/** One row of a ledger, opened beside the page, with what can be done with it. */

import type { ComponentChildren } from "preact";
import type { Ledger } from "../../src/recovery/ledger.js";
import { atPaths } from "../api/filter.js";
import type { Intent } from "../change/actions.js";
import { Actions } from "../change/actions.js";
import { capitalized } from "../format.js";
import { Dialog } from "../shell/dialog.js";
import { Blank, FailureNotice, Loading } from "../shell/notices.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";
import { useLoad } from "../state/use-load.js";

interface Props<Row> {
  ledger: Ledger;
  id: string;
  pathOf(row: Row): string;
  whyGone: string;
  onIntent(intent: Intent): void;
  onClose(): void;
  children(row: Row): ComponentChildren;
}

export function Drawer<Row extends { path: string }>(props: Props<Row>) {
  const { ledger, id, pathOf, whyGone, onIntent, onClose, children } = props;
  const { server } = useSession();
  const {
    value: row,
    failure,
    retry,
  } = useLoad((signal) => server.get<Row>(ledger, id, signal), []);

  function content() {
    if (row) return children(row);
    if (!failure) return <Loading>Loading…</Loading>;
    if (failure.status !== 404) return <FailureNotice failure={failure} retry={retry} />;
    return (
      <Blank icon="search" title={`This is no longer in the ${ledger.name}`}>
        <p>{whyGone} Close this to see what is left.</p>
      </Blank>
    );
  }

  const title = row ? <Path path={pathOf(row)} /> : capitalized(ledger.noun);
  return (
    <Dialog kind="drawer" title={title} onClose={onClose}>
      <div class="dialog-body">{content()}</div>
      {row && (
        <div class="dialog-foot">
          <Actions
            ledger={ledger}
            target={{ which: atPaths([row.path]), count: 1 }}
            onIntent={onIntent}
          />
        </div>
      )}
    </Dialog>
  );
}
