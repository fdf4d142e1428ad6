import { figure } from "../../src/recovery/words.js";
import type { Operation } from "../api/work.js";

/** Without an operation the bar only shows that something is going on. */
export function Progress({ label, of }: { label: string; of: Operation | undefined }) {
  const { processed_count = 0, total_count } = of?.metadata ?? {};
  return (
    <div class="progress">
      <p>
        <span>{label}</span>
        <span>{total_count ? `${figure(processed_count)} of ${figure(total_count)}` : ""}</span>
      </p>
      {total_count ? (
        <progress key="known" aria-label={label} value={processed_count} max={total_count} />
      ) : (
        <progress key="unknown" aria-label={label} />
      )}
    </div>
  );
}
