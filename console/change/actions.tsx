/** The buttons that lead to a preview, as far as the caller's scopes allow. */

import type { Ledger } from "../../src/recovery/ledger.js";
import { HISTORY } from "../../src/recovery/ledger.js";
import type { Verb, Which } from "../api/work.js";
import { capitalized } from "../format.js";
import { Icon, type IconName } from "../shell/icon.js";
import { useSession } from "../state/session.js";

/** A set of deletions or changes that no later one can join. */
export interface Target {
  which: Which;
  count: number;
}

export interface Intent {
  verb: Verb;
  target: Target;
}

interface Props {
  ledger: Ledger;
  target: Target | undefined;
  /** Such as `all 12`. */
  label?: string;
  onIntent(intent: Intent): void;
}

export function Actions({ ledger, target, label, onIntent }: Props) {
  const session = useSession();
  const button = (verb: Verb, icon: IconName) => (
    <button
      type="button"
      class={icon === "undo" ? "primary" : undefined}
      disabled={!target}
      onClick={() => target && onIntent({ verb, target })}
    >
      <Icon name={icon} />
      {capitalized(verb)}
      {icon === "undo" && label && ` ${label}`}…
    </button>
  );
  if (ledger === HISTORY) {
    if (session.may("write")) return <div class="buttons">{button("undo", "undo")}</div>;
    return <p class="muted">To undo, you need the scope {session.description.api}.write.</p>;
  }
  return (
    <div class="buttons">
      {session.may("purge") && button("erase", "bin")}
      {button("extend", "clock")}
      {button("restore", "undo")}
    </div>
  );
}
