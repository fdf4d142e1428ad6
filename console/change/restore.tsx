import { useState } from "preact/hooks";
import { deletions, figure } from "../../src/recovery/words.js";
import type { Counts, OnConflict } from "../api/work.js";
import type { ConflictChoice } from "./choices.js";
import { Choices } from "./choices.js";
import { Outcome } from "./outcome.js";
import { Prompt, type PromptProps } from "./prompt.js";
import { useProposal } from "./use-proposal.js";

const CHOICES: ConflictChoice[] = [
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
        <Choices
          legend="Where an ID is in use"
          choices={CHOICES}
          value={on_conflict}
          onValue={setChosen}
        />
      )}
    </Prompt>
  );
}
