/** What the history does not hold. */

import type { HistoryDescription } from "../../src/recovery/messages.js";
import type { Choice } from "../api/filter.js";
import { Failure } from "../api/http.js";
import { fullMoment } from "../format.js";
import { Blank } from "../shell/notices.js";
import { useSession } from "../state/session.js";

export function whyNoHistory(history: HistoryDescription | Failure): string | undefined {
  if (history instanceof Failure) return history.message;
  return history.retention === "0s" ? "This server runs with --history 0s." : undefined;
}

export const NoHistory = ({ why }: { why: string }) => (
  <div class="card">
    <Blank icon="clock" title="There is no history to show">
      <p>{why}</p>
    </Blank>
  </div>
);

/** Shows only if a chosen time is before the history begins. */
export function Beginning({ choice }: { choice: Choice }) {
  const { history } = useSession();
  const asked = Date.parse(choice.since ?? choice.until ?? "");
  if (history instanceof Failure || !(asked < Date.parse(history.begin_time))) return null;
  return (
    <p class="callout" role="status">
      The history begins at {fullMoment(history.begin_time)}. Nothing earlier is known.
    </p>
  );
}
