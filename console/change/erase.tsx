import { useState } from "preact/hooks";
import { deletions, figure } from "../../src/recovery/words.js";
import { Icon } from "../shell/icon.js";
import { Prompt, type PromptProps } from "./prompt.js";
import { useProposal } from "./use-proposal.js";

export function Erase({ target, onStarted, onClose }: PromptProps) {
  const [typed, setTyped] = useState("");
  const body = { ...target.which, force: true };
  const proposal = useProposal({ verb: "erase", body }, onStarted);
  const erased = proposal.counts?.erased_count;
  const below = (erased ?? 0) - target.count;

  return (
    <Prompt
      title={`Erase ${deletions(erased || target.count)}`}
      proposal={proposal}
      action={erased ? `Erase ${figure(erased)} for good` : "Erase"}
      isAllowed={Boolean(erased) && typed.replace(/[,\s]/g, "") === String(erased)}
      isFinal
      onClose={onClose}
    >
      {erased === 0 && <p role="status">None of them is in the trash any more.</p>}
      {erased ? (
        <>
          <div class="callout bad" role="status">
            <Icon name="alert" />
            <p>
              <strong>This cannot be undone.</strong> It erases{" "}
              {below > 0
                ? `the ${figure(target.count)} that you chose and ${figure(below)} more under them`
                : deletions(erased)}
              , with all their children.
            </p>
          </div>
          <label class="field short">
            Type {erased} to confirm
            <input
              type="text"
              inputmode="numeric"
              autocomplete="off"
              value={typed}
              onInput={(event) => setTyped(event.currentTarget.value)}
            />
          </label>
        </>
      ) : null}
    </Prompt>
  );
}
