import { type Choice, filterOf, ledgerOf } from "../api/filter.js";
import { Blank } from "../shell/notices.js";
import { NO_CHOICE } from "../state/use-address.js";

const HINTS = {
  trash: {
    empty: "Whatever is deleted shows here, and can be restored until it expires.",
    unmatched: "A resource that went with its parent is inside that entry. The search finds it.",
  },
  history: {
    empty: "Every write shows here, and can be undone.",
    unmatched: "What went or came back with its parent has no change of its own.",
  },
};

export function NoMatches({ choice, onChoose }: { choice: Choice; onChoose(to: Choice): void }) {
  const { under } = choice;
  const { name } = ledgerOf(choice);
  const { empty, unmatched } = HINTS[name];
  return (
    <div class="card">
      {filterOf(choice) === "" ? (
        <Blank icon="check" title={`The ${name} is empty`}>
          <p>{empty}</p>
        </Blank>
      ) : (
        <Blank icon="search" title={`Nothing in the ${name} matches`}>
          <p>{unmatched}</p>
          <div class="buttons">
            {under && !under.endsWith("*") && (
              <button type="button" onClick={() => onChoose({ under: `${under}*` })}>
                Find paths that start like this
              </button>
            )}
            <button type="button" onClick={() => onChoose(NO_CHOICE)}>
              Show the whole {name}
            </button>
          </div>
        </Blank>
      )}
    </div>
  );
}
