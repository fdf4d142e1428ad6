/** One deletion: who and when, what is in its way, its fields, and the tree that went with it. */

import { TRASH } from "../../src/recovery/ledger.js";
import type { Entry } from "../../src/recovery/messages.js";
import { counted } from "../../src/recovery/words.js";
import { Drawer } from "../browse/drawer.js";
import type { Intent } from "../change/actions.js";
import { capitalized, duration, fullMoment, idOf } from "../format.js";
import { Icon } from "../shell/icon.js";
import { useSession } from "../state/session.js";
import type { Address } from "../state/use-address.js";
import { NOTHING_OPEN } from "../state/use-address.js";
import { Fields } from "./fields.js";
import { Tree } from "./tree.js";

interface Props {
  id: string;
  onGo(change: Address): void;
  onIntent(intent: Intent): void;
}

export const EntryDrawer = ({ id, onGo, onIntent }: Props) => (
  <Drawer<Entry>
    ledger={TRASH}
    id={id}
    pathOf={(entry) => entry.original_path}
    whyGone="It was restored or erased, or it has expired."
    onIntent={onIntent}
    onClose={() => onGo({ entry: undefined })}
  >
    {(entry) => <Details entry={entry} onGo={onGo} />}
  </Drawer>
);

function Details({ entry, onGo }: { entry: Entry } & Pick<Props, "onGo">) {
  const session = useSession();
  const { deleter, blocked_by, child_count, effective_expire_time: end } = entry;
  const type = session.nameOf(entry.resource_type);
  return (
    <>
      <dl class="facts">
        <dt>Type</dt>
        <dd>{capitalized(type)}</dd>
        <dt>Deleted</dt>
        <dd>
          {fullMoment(entry.delete_time)}
          {deleter && " by "}
          {deleter && (
            <button
              type="button"
              class="link"
              title="Show only their deletions"
              onClick={() => onGo({ ...NOTHING_OPEN, view: undefined, by: deleter })}
            >
              <bdi>{deleter}</bdi>
            </button>
          )}
        </dd>
        <dt>Expires</dt>
        <dd>
          {fullMoment(end)}, in {duration(Date.parse(end) - session.now())}
          {end !== entry.expire_time && ", with its parent"}
        </dd>
      </dl>
      {blocked_by && (
        <div class="callout">
          <Icon name="lock" />
          <p>
            <strong>A parent is in the trash too.</strong> Restore it first, or both at once.
          </p>
          <button type="button" onClick={() => onGo({ entry: idOf(blocked_by) })}>
            Open the parent
          </button>
        </div>
      )}
      {entry.id_in_use && (
        <div class="callout warn">
          <Icon name="alert" />
          <p>
            <strong>Another {type} has this ID now.</strong> A restore can swap the two, or rename
            this one.
            {!entry.live_resource &&
              ` To compare them you need the scope ${session.description.api}.read.`}
          </p>
        </div>
      )}
      <h3>Fields</h3>
      <Fields resource={entry.resource} live={entry.live_resource} />
      {child_count > 0 && (
        <>
          <h3>{counted(child_count, "child", "children")} went with it</h3>
          <Tree entry={entry} under={entry.original_path} />
        </>
      )}
    </>
  );
}
