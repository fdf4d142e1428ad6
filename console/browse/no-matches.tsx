import { type Choice, filterOf } from "../api/filter.js";
import { Blank } from "../shell/notices.js";
import { NO_CHOICE } from "../state/use-address.js";

export function NoMatches({ choice, onChoose }: { choice: Choice; onChoose(to: Choice): void }) {
  const { under } = choice;
  return (
    <div class="card">
      {filterOf(choice) === "" ? (
        <Blank icon="check" title="The trash is empty">
          <p>Whatever is deleted shows here, and can be restored until it expires.</p>
        </Blank>
      ) : (
        <Blank icon="search" title="Nothing in the trash matches">
          <p>A resource that went with its parent is inside the parent's entry. Look for that.</p>
          <div class="buttons">
            {under && !under.endsWith("*") && (
              <button type="button" onClick={() => onChoose({ under: `${under}*` })}>
                Find paths that start like this
              </button>
            )}
            <button type="button" onClick={() => onChoose(NO_CHOICE)}>
              Show the whole trash
            </button>
          </div>
        </Blank>
      )}
    </div>
  );
}
