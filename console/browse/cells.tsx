/** What the tables of deletions and of changes share. */

export interface TableProps<Row> {
  rows: Row[];
  selected: ReadonlySet<string>;
  onSelect(paths: string[], isSelected: boolean): void;
  onOpen(path: string): void;
}

type TickProps = Omit<TableProps<{ path: string }>, "onOpen"> & { label: string };

export function Tick({ rows, label, selected, onSelect }: TickProps) {
  const paths = rows.map(({ path }) => path);
  const ticked = paths.filter((path) => selected.has(path)).length;
  return (
    <td class="tick">
      <input
        type="checkbox"
        aria-label={label}
        checked={ticked === paths.length}
        indeterminate={ticked > 0 && ticked < paths.length}
        onChange={(event) => onSelect(paths, event.currentTarget.checked)}
      />
    </td>
  );
}

export const Actor = ({ name }: { name: string }) => (
  <td class={name ? "deleter" : "none"} data-before="by ">
    <bdi title={name}>{name || "–"}</bdi>
  </td>
);
