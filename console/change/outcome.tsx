/** What a restore or an undo comes to, before or after: the counts, and the exceptions one by one. */

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { counted, figure } from "../../src/recovery/words.js";
import type { Counts } from "../api/work.js";
import { Icon } from "../shell/icon.js";
import { Path } from "../shell/path.js";

/** A longer list starts folded. */
const FEW = 5;

interface Props {
  counts: Counts;
  isPreview?: boolean;
  /** For an erasure, whose heading has its counts. */
  hasNoTiles?: boolean;
  onOpen(path: string): void;
}

const tile = (count: number, label: string, tone: string) => (
  <p class={count > 0 ? `tile ${tone}` : "tile"}>
    <strong>{figure(count)}</strong> {label}
  </p>
);

export function Outcome({ counts, isPreview, hasNoTiles, onOpen }: Props) {
  const { restored_count = 0, conflict_count = 0, blocked_count = 0 } = counts;
  const { swapped_count = 0, renamed_count = 0, conflicts, blocked, renamed } = counts;
  const stay = isPreview ? "Will stay in the trash" : "Still in the trash";
  const link = (path: string | undefined, content: ComponentChildren) =>
    path && (
      <button type="button" class="link" onClick={() => onOpen(path)}>
        {content}
      </button>
    );

  return (
    <div class="outcome">
      {!hasNoTiles && (
        <div class="tiles" role="status">
          {tile(restored_count, isPreview ? "will come back" : "came back", "good")}
          {tile(conflict_count, "in conflict", "warn")}
          {tile(blocked_count, "blocked", "warn")}
        </div>
      )}
      {swapped_count > 0 && (
        <p class="callout warn">
          {counted(swapped_count, "live resource")} {isPreview ? "will go" : "went"} to the trash to
          make room, with any children.
        </p>
      )}
      <Listing title={`${stay}: in conflict`} count={conflict_count}>
        {conflicts?.map(({ path, original_path = "", superseded, detail }) => (
          <li key={path}>
            {link(path, <Path path={original_path} />)}
            <span class="muted">
              {detail || (superseded ? "deleted again later" : "ID in use")}
            </span>
          </li>
        ))}
      </Listing>
      <Listing title={`${stay}: a parent is there too`} count={blocked_count}>
        {blocked?.map(({ path, original_path = "", blocked_by }) => (
          <li key={path}>
            {link(path, <Path path={original_path} />)}
            {link(blocked_by, "Open the parent")}
          </li>
        ))}
      </Listing>
      <Listing title={isPreview ? "Will be renamed" : "Renamed"} count={renamed_count}>
        {renamed?.map(({ path = "", original_path = "" }) => (
          <li key={path}>
            <span>
              <Path path={original_path} /> → <Path path={path} />
            </span>
          </li>
        ))}
      </Listing>
    </div>
  );
}

export function UndoOutcome({ counts, isPreview, onOpen }: Props) {
  const { undone_count = 0, conflict_count = 0, lost_count = 0, conflicts, losses } = counts;
  const item = ({
    path = "",
    resource_path = "",
    detail,
  }: Partial<Record<"path" | "resource_path" | "detail", string>>) => (
    <li key={path}>
      <button type="button" class="link" onClick={() => onOpen(path)}>
        <Path path={resource_path} />
      </button>
      <bdi class="muted">{detail}</bdi>
    </li>
  );
  return (
    <div class="outcome">
      <div class="tiles" role="status">
        {tile(undone_count, isPreview ? "will be undone" : "undone", "good")}
        {tile(conflict_count, "in conflict", "warn")}
        {tile(lost_count, "lost for good", "warn")}
      </div>
      <Listing
        title={isPreview ? "Will stay: in conflict" : "Stayed: in conflict"}
        count={conflict_count}
      >
        {conflicts?.map(item)}
      </Listing>
      <Listing title="Cannot be undone" count={lost_count}>
        {losses?.map(item)}
      </Listing>
    </div>
  );
}

interface ListingProps {
  title: string;
  count: number;
  children: ComponentChildren[] | undefined;
}

function Listing({ title, count, children = [] }: ListingProps) {
  const [isOpen, setOpen] = useState(count <= FEW);
  if (children.length === 0) return null;
  return (
    <details class="listing" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <Icon name="chevron" />
        {title} <span class="badge">{figure(count)}</span>
      </summary>
      {isOpen && <ul>{children}</ul>}
      {count > children.length && (
        <p class="muted">The first {figure(children.length)} are listed.</p>
      )}
    </details>
  );
}
