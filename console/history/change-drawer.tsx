/** One change: who and when, and each field's old and new value. */

import type { ComponentChildren } from "preact";
import { HISTORY } from "../../src/recovery/ledger.js";
import type { Change, ChangedField } from "../../src/recovery/messages.js";
import type { Choice } from "../api/filter.js";
import { Drawer } from "../browse/drawer.js";
import type { Intent } from "../change/actions.js";
import { Value } from "../entry/fields.js";
import { capitalized, fullMoment } from "../format.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";
import type { Address } from "../state/use-address.js";
import { NO_CHOICE, NOTHING_OPEN } from "../state/use-address.js";
import { KindBadge } from "./change-table.js";

interface Props {
  id: string;
  onGo(change: Address): void;
  onIntent(intent: Intent): void;
}

export const ChangeDrawer = ({ id, onGo, onIntent }: Props) => (
  <Drawer<Change>
    ledger={HISTORY}
    id={id}
    pathOf={(change) => change.resource_path}
    whyGone="Changes are kept for a limited time."
    onIntent={onIntent}
    onClose={() => onGo({ change: undefined })}
  >
    {(change) => <Details change={change} onGo={onGo} />}
  </Drawer>
);

function Details({ change, onGo }: { change: Change } & Pick<Props, "onGo">) {
  const session = useSession();
  const { actor, operation, previous_path, fields, field_names } = change;
  const link = (text: string, choice: Choice) => (
    <button
      type="button"
      class="link"
      onClick={() => onGo({ ...NOTHING_OPEN, view: HISTORY.name, ...choice })}
    >
      <bdi>{text}</bdi>
    </button>
  );
  const fact = (name: string, value: ComponentChildren) =>
    value && (
      <>
        <dt>{name}</dt>
        <dd>{value}</dd>
      </>
    );

  return (
    <>
      <dl class="facts">
        {fact("Kind", <KindBadge kind={change.kind} />)}
        {fact("Type", capitalized(session.nameOf(change.resource_type)))}
        {fact("From", previous_path && <Path path={previous_path} />)}
        {fact("When", fullMoment(change.change_time))}
        {fact("By", actor && link(actor, { by: actor }))}
        {fact("Part of", operation && link(operation, { ...NO_CHOICE, operation }))}
        {fact("Request", change.request_id && <bdi>{change.request_id}</bdi>)}
        {fact("Story", link("Every change of this resource", { ...NO_CHOICE, uid: change.uid }))}
      </dl>
      {fields.length > 0 && <ChangedFields fields={fields} />}
      {fields.length === 0 && field_names.length > 0 && (
        <p class="callout">The values of {field_names.join(", ")} were erased with the resource.</p>
      )}
    </>
  );
}

const ChangedFields = ({ fields }: { fields: ChangedField[] }) => (
  <table class="fields compared">
    <thead>
      <tr>
        <th scope="col">Field</th>
        <th scope="col">Before</th>
        <th scope="col">After</th>
      </tr>
    </thead>
    <tbody>
      {fields.map(({ name, before, after, hidden }) => (
        <tr key={name}>
          <th scope="row">
            <bdi>{name}</bdi>
          </th>
          {[before, after].map((value, side) => (
            <td key={side}>
              {hidden ? <span class="muted">hidden</span> : <Value value={value} />}
            </td>
          ))}
        </tr>
      ))}
    </tbody>
  </table>
);
