import { useState } from "preact/hooks";
import { deletions, figure, localTime } from "../../src/recovery/words.js";
import { DAY, date } from "../format.js";
import { useSession } from "../state/session.js";
import { Prompt, type PromptProps } from "./prompt.js";
import { useProposal } from "./use-proposal.js";

const DEFAULT_DAYS = 90;
/** Just within the ten years that the server allows. */
const MAX_DAYS = 3650;

export function Extend({ target, onStarted, onClose }: PromptProps) {
  const session = useSession();
  const inDays = (days: number) => localTime(session.now() + days * DAY).slice(0, 10);
  const [typed, setTyped] = useState(inDays(DEFAULT_DAYS));
  const [lastDay, setLastDay] = useState(typed);
  const expire_time = new Date(`${lastDay}T23:59:59`).toISOString();
  const body = { ...target.which, expire_time };
  const proposal = useProposal({ verb: "extend", body }, onStarted);
  const extended = proposal.counts?.extended_count;

  function edit({ value, validity }: HTMLInputElement): void {
    setTyped(value);
    if (validity.valid) setLastDay(value);
  }

  function forecast() {
    if (typed !== lastDay) return "Pick a day from today to ten years ahead.";
    if (extended === undefined) return undefined;
    if (extended === 0) return "All of them are kept that long already. Pick a later day.";
    return (
      <>
        <strong>{deletions(extended)}</strong> will be kept until the end of {date(expire_time)}.
        That includes any deleted parents that would expire sooner. Nothing expires earlier.
      </>
    );
  }

  return (
    <Prompt
      title={`Extend ${deletions(target.count)}`}
      proposal={proposal}
      action={extended ? `Extend ${figure(extended)}` : "Extend"}
      isAllowed={Boolean(extended) && typed === lastDay}
      onClose={onClose}
    >
      <label class="field short">
        Keep in the trash until
        <input
          type="date"
          required
          min={inDays(0)}
          max={inDays(MAX_DAYS)}
          value={typed}
          onInput={(event) => edit(event.currentTarget)}
        />
      </label>
      <p role="status">{forecast()}</p>
    </Prompt>
  );
}
