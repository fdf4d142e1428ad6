/** One page of deletions. */

import type { Entry } from "../../src/recovery/messages.js";
import { figure, labelOf } from "../../src/recovery/words.js";
import { capitalized, DAY, duration, fullMoment, moment } from "../format.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";
import type { TableProps } from "./cells.js";
import { Actor, Tick } from "./cells.js";

export function EntryTable({ rows, onOpen, ...ticking }: TableProps<Entry>) {
  const session = useSession();

  function row(entry: Entry) {
    const { path, original_path, blocked_by, id_in_use, child_count } = entry;
    const left = Date.parse(entry.effective_expire_time) - session.now();
    return (
      <tr key={path} class={ticking.selected.has(path) ? "selected" : undefined}>
        <Tick {...ticking} rows={[entry]} label={`Select ${original_path}`} />
        <th scope="row">
          <button type="button" class="link" onClick={() => onOpen(path)}>
            <Path path={original_path} />
          </button>
          <bdi class="label">{labelOf(entry.resource)}</bdi>
        </th>
        <td>{capitalized(session.nameOf(entry.resource_type))}</td>
        <Actor name={entry.deleter} />
        <td title={fullMoment(entry.delete_time)}>{moment(entry.delete_time)}</td>
        <td
          class={left < DAY ? "urgent" : undefined}
          title={fullMoment(entry.effective_expire_time)}
          data-after=" left"
        >
          {duration(left)}
        </td>
        <td class={child_count ? "count" : "count none"} data-before="children: ">
          {figure(child_count)}
        </td>
        <td class={blocked_by || id_in_use ? "blockers" : "blockers none"}>
          {blocked_by && (
            <button type="button" class="badge" onClick={() => onOpen(blocked_by)}>
              Deleted parent
            </button>
          )}
          {id_in_use && (
            <button type="button" class="badge warn" onClick={() => onOpen(path)}>
              ID in use
            </button>
          )}
          {!blocked_by && !id_in_use && "–"}
        </td>
      </tr>
    );
  }

  return (
    <table class="entries" aria-label="Deletions, newest first">
      <thead>
        <tr>
          <Tick {...ticking} rows={rows} label="Select this page" />
          <th scope="col">Original path</th>
          <th scope="col">Type</th>
          <th scope="col">Deleted by</th>
          <th scope="col">When</th>
          <th scope="col">Time left</th>
          <th scope="col" class="count">
            Children
          </th>
          <th scope="col">Blocked by</th>
        </tr>
      </thead>
      <tbody>{rows.map(row)}</tbody>
    </table>
  );
}
