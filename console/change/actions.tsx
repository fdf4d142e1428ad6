/** The buttons that lead to a preview, as far as the caller's scopes allow. */

import type { Verb, Which } from "../api/changes.js";
import { capitalized } from "../format.js";
import { Icon, type IconName } from "../shell/icon.js";
import { useSession } from "../state/session.js";

/** A set of deletions that no later one can join. */
export interface Target {
  which: Which;
  count: number;
}

export interface Intent {
  verb: Verb;
  target: Target;
}

interface Props {
  target: Target | undefined;
  /** Such as `all 12`. */
  label?: string;
  onIntent(intent: Intent): void;
}

export function Actions({ target, label, onIntent }: Props) {
  const session = useSession();
  const button = (verb: Verb, icon: IconName) => (
    <button
      type="button"
      class={verb === "restore" ? "primary" : undefined}
      disabled={!target}
      onClick={() => target && onIntent({ verb, target })}
    >
      <Icon name={icon} />
      {capitalized(verb)}
      {verb === "restore" && label && ` ${label}`}…
    </button>
  );
  return (
    <div class="buttons">
      {session.may("purge") && button("erase", "bin")}
      {button("extend", "clock")}
      {button("restore", "undo")}
    </div>
  );
}
