import { useState } from "preact/hooks";
import { deletions, figure } from "../../src/trash-client/words.js";
import type { Counts, OnConflict } from "../api/changes.js";
import { Outcome } from "./outcome.js";
import { Prompt, type PromptProps } from "./prompt.js";
import { useProposal } from "./use-proposal.js";

const CHOICES: [OnConflict, string, string][] = [
  ["SKIP", "Skip", "Keep the live one. The deleted one stays in the trash."],
  ["SWAP", "Swap", "Bring the deleted one back. The live one goes to the trash."],
  ["RENAME", "Rename", "Keep both. The deleted one returns with “-restored” after its ID."],
];

/** No choice helps an older deletion of an ID whose newer one comes back. */
const hasIdInUse = ({ conflicts = [], conflict_count = 0 }: Counts): boolean =>
  conflict_count > conflicts.filter(({ superseded, reason }) => superseded || reason).length;

export function Restore({ target, onOpen, onStarted, onClose }: PromptProps) {
  const [chosen, setChosen] = useState<OnConflict>();
  const on_conflict = chosen ?? "SKIP";
  const body = { ...target.which, on_conflict };
  const proposal = useProposal({ verb: "restore", body }, onStarted);
  const { counts, previewed } = proposal;
  const restored = counts?.restored_count ?? 0;

  return (
    <Prompt
      title={`Restore ${deletions(target.count)}`}
      proposal={proposal}
      action={restored > 0 ? `Restore ${figure(restored)}` : "Restore"}
      isAllowed={restored > 0}
      onClose={onClose}
    >
      <p>Parents come back first, each with all that was under it when it was deleted.</p>
      {previewed.value && (
        <div class={counts ? undefined : "stale"} inert={!counts}>
          <Outcome counts={previewed.value} isPreview onOpen={onOpen} />
        </div>
      )}
      {(chosen || (counts && hasIdInUse(counts))) && (
        <fieldset class="choices">
          <legend>Where an ID is in use</legend>
          {CHOICES.map(([value, name, effect]) => (
            <label key={value}>
              <input
                type="radio"
                name="on_conflict"
                checked={value === on_conflict}
                onChange={() => setChosen(value)}
              />
              <strong>{name}</strong> <span class="muted">{effect}</span>
            </label>
          ))}
        </fieldset>
      )}
    </Prompt>
  );
}
