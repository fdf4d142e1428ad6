/** One page of deletions. */

import type { Entry } from "../../src/trash-client/messages.js";
import { figure } from "../../src/trash-client/words.js";
import { capitalized, DAY, duration, fullMoment, labelOf, moment } from "../format.js";
import { Path } from "../shell/path.js";
import { useSession } from "../state/session.js";

interface Props {
  entries: Entry[];
  selected: ReadonlySet<string>;
  onSelect(paths: string[], isSelected: boolean): void;
  onOpen(path: string): void;
}

export function Table({ entries, selected, onSelect, onOpen }: Props) {
  const session = useSession();
  const paths = entries.map(({ path }) => path);
  const ticked = paths.filter((path) => selected.has(path)).length;

  function row(entry: Entry) {
    const { path, original_path, blocked_by, id_in_use, child_count } = entry;
    const left = Date.parse(entry.effective_expire_time) - session.now();
    return (
      <tr key={path} class={selected.has(path) ? "selected" : undefined}>
        <td class="tick">
          <input
            type="checkbox"
            aria-label={`Select ${original_path}`}
            checked={selected.has(path)}
            onChange={(event) => onSelect([path], event.currentTarget.checked)}
          />
        </td>
        <th scope="row">
          <button type="button" class="link" onClick={() => onOpen(path)}>
            <Path path={original_path} />
          </button>
          <bdi class="label">{labelOf(entry.resource)}</bdi>
        </th>
        <td>{capitalized(session.nameOf(entry.resource_type))}</td>
        <td class={entry.deleter ? "deleter" : "none"} data-before="by ">
          <bdi title={entry.deleter}>{entry.deleter || "–"}</bdi>
        </td>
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
          <td class="tick">
            <input
              type="checkbox"
              aria-label="Select this page"
              checked={ticked === paths.length}
              indeterminate={ticked > 0 && ticked < paths.length}
              onChange={(event) => onSelect(paths, event.currentTarget.checked)}
            />
          </td>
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
      <tbody>{entries.map(row)}</tbody>
    </table>
  );
}
