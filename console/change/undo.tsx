import { useState } from "preact/hooks";
import { changes, figure } from "../../src/recovery/words.js";
import type { OnConflict } from "../api/work.js";
import type { ConflictChoice } from "./choices.js";
import { Choices } from "./choices.js";
import { UndoOutcome } from "./outcome.js";
import type { PromptProps } from "./prompt.js";
import { Prompt } from "./prompt.js";
import { useProposal } from "./use-proposal.js";

const CHOICES: ConflictChoice[] = [
  ["SKIP", "Skip", "Keep the later change. The other fields still go back."],
  ["OVERWRITE", "Overwrite", "The earlier state wins. What is in its way goes to the trash."],
];

export function Undo({ target, onOpen, onStarted, onClose }: PromptProps) {
  const [chosen, setChosen] = useState<OnConflict>();
  const on_conflict = chosen ?? "SKIP";
  const proposal = useProposal({ verb: "undo", body: { ...target.which, on_conflict } }, onStarted);
  const { counts, previewed } = proposal;
  const { undone_count = 0, conflict_count = 0 } = counts ?? {};

  return (
    <Prompt
      title={`Undo ${changes(target.count)}`}
      proposal={proposal}
      action={undone_count > 0 ? `Undo ${figure(undone_count)}` : "Undo"}
      isAllowed={undone_count + conflict_count > 0}
      onClose={onClose}
    >
      <p>
        Fields get their earlier values, and what was created goes to the trash. This can be undone
        too.
      </p>
      {previewed.value && (
        <div class={counts ? undefined : "stale"} inert={!counts}>
          <UndoOutcome counts={previewed.value} isPreview onOpen={onOpen} />
        </div>
      )}
      {(chosen || conflict_count > 0) && (
        <Choices
          legend="Where a later change is in the way"
          choices={CHOICES}
          value={on_conflict}
          onValue={setChosen}
        />
      )}
    </Prompt>
  );
}
