/** The way between the trash and the history, and the search box. */

import { useEffect, useState } from "preact/hooks";
import type { Ledger } from "../../src/recovery/ledger.js";
import { HISTORY, TRASH } from "../../src/recovery/ledger.js";
import { ledgerOf } from "../api/filter.js";
import { capitalized } from "../format.js";
import { Icon } from "../shell/icon.js";
import type { Address } from "../state/use-address.js";
import { NOTHING_OPEN } from "../state/use-address.js";

/** A time, a caller and a path mean the same in both. The trash may not know the type. */
const NOT_SHARED = {
  type: undefined,
  kind: undefined,
  field: undefined,
  uid: undefined,
  operation: undefined,
};

export function Views({ address, onGo }: { address: Address; onGo(change: Address): void }) {
  const { find = "" } = address;
  const [text, setText] = useState(find);
  useEffect(() => setText(find), [find]);

  const tab = (ledger: Ledger) => (
    <button
      type="button"
      aria-current={!find && ledgerOf(address) === ledger ? "page" : undefined}
      onClick={() =>
        onGo({ ...NOT_SHARED, ...NOTHING_OPEN, view: ledger === TRASH ? undefined : ledger.name })
      }
    >
      <Icon name={ledger === TRASH ? "bin" : "clock"} />
      {capitalized(ledger.name)}
    </button>
  );

  function submit(event: Event): void {
    event.preventDefault();
    onGo({ find: text.trim() || undefined });
  }

  return (
    <div class="views">
      <nav aria-label="Views">
        {tab(TRASH)}
        {tab(HISTORY)}
      </nav>
      <form class="field" onSubmit={submit}>
        <input
          type="search"
          aria-label="Find in the trash"
          placeholder="Find a name or an ID in the trash"
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
        />
        <button type="submit">Find</button>
      </form>
    </div>
  );
}
