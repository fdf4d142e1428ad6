/** Writes a checked file, a chunk at a time. Any chunk can be written again without harm. */

import type { Caller } from "../call/access.js";
import type { Service } from "../call/service.js";
import { CHUNK_BYTES, CHUNK_ROWS } from "../methods/sweep/task.js";
import type { Api } from "../model/api.js";
import type { View } from "../store/index.js";
import { Refusal, stepBudget } from "../store/index.js";
import { Writer } from "../write/writer.js";
import { checkClaims, checkPaths } from "./cross-check.js";
import type { OnProgress } from "./findings.js";
import { Findings } from "./findings.js";
import { readItem } from "./lines.js";
import type { Parcel, Verdict } from "./placing.js";
import { placeAll } from "./placing.js";
import type { Spool } from "./spool.js";
import { pathOfSteps } from "./steps.js";

export interface ImportResult {
  imported: number;
  same: number;
  /** Lines that differ or were refused. */
  conflicts: Findings;
  /** Lines under those. */
  blocked: number;
}

export interface ImportOptions {
  isDry: boolean;
  caller: Caller;
  requestId: string;
  onProgress: OnProgress;
}

/** Undefined if the spool has gained faults, and nothing was written. */
export async function importSpool(
  service: Service,
  spool: Spool,
  options: ImportOptions,
): Promise<ImportResult | undefined> {
  await checkPaths(service, spool);
  const isStored = await checkClaims(service, spool);
  if (spool.faults.count > 0) return undefined;

  // A hook may refuse a line for want of one that comes later, so the refused get another pass.
  for (let earlier = 0; ; ) {
    const pass = new Pass(service, options, spool.count);
    for await (const chunk of chunksOf(service.api, spool, isStored)) await pass.place(chunk);
    const { result } = pass;
    if (pass.hasRefusals && result.imported > 0) earlier += result.imported;
    else
      return {
        ...result,
        imported: result.imported + earlier,
        same: Math.max(0, result.same - earlier),
      };
  }
}

async function* chunksOf(api: Api, spool: Spool, isStored: Uint8Array): AsyncGenerator<Parcel[]> {
  let chunk: Parcel[] = [];
  let length = 0;
  for await (const batch of spool.sorted()) {
    for (const spooled of batch) {
      const item = readItem(api, JSON.parse(spooled.text));
      const last = chunk.at(-1);
      const isNewest = last && item.revision && !last.item.revision && !last.newest;
      if (!isNewest && (chunk.length >= CHUNK_ROWS || length >= CHUNK_BYTES)) {
        yield chunk;
        [chunk, length] = [[], 0];
      }
      length += spooled.text.length;
      if (isNewest) last.newest = item;
      else chunk.push({ ...spooled, item, isStored: isStored[spooled.index] === 1 });
    }
  }
  yield chunk;
}

class Pass {
  readonly result: ImportResult = { imported: 0, same: 0, conflicts: new Findings(), blocked: 0 };
  hasRefusals = false;
  private above: Verdict[] = [];
  private done = 0;

  constructor(
    private readonly service: Service,
    private readonly options: ImportOptions,
    private readonly total: number,
  ) {}

  async place(chunk: Parcel[]): Promise<void> {
    for (let left = chunk; left.length > 0; ) {
      try {
        const { verdicts, above } = await this.attempt(left);
        this.above = above;
        for (const [at, verdict] of verdicts.entries()) this.count(left[at] as Parcel, verdict);
        this.options.onProgress(
          this.options.isDry ? "Comparing" : "Importing",
          this.done,
          this.total,
        );
        left = left.slice(verdicts.length);
      } catch (error) {
        if (!(error instanceof Refusal) || left.every(({ refusal }) => refusal)) throw error;
        return this.narrow(left, error);
      }
    }
  }

  /** An operator's index or validator fails a whole chunk, so it is halved until one is left. */
  private async narrow(chunk: Parcel[], refusal: Refusal): Promise<void> {
    if (chunk.length === 1) return this.place(chunk.map((parcel) => ({ ...parcel, refusal })));
    const middle = Math.ceil(chunk.length / 2);
    await this.place(chunk.slice(0, middle));
    await this.place(chunk.slice(middle));
  }

  private attempt(parcels: Parcel[]) {
    const { service } = this;
    const { isDry, caller, requestId: request_id } = this.options;
    const budget = stepBudget();
    const run = async (view: View, writer?: Writer) => {
      const above = [...this.above];
      return { verdicts: await placeAll(view, writer, parcels, above), above };
    };
    if (isDry) return service.store.scan(budget, run);
    return service.store.write(budget, {
      needs: [],
      run: (transaction) =>
        run(transaction, new Writer(service, transaction, caller, budget, { request_id })),
    });
  }

  private count({ line, item, newest }: Parcel, { fate, why }: Verdict): void {
    const lines = newest ? 2 : 1;
    this.done += lines;
    this.hasRefusals ||= fate === "refused";
    if (fate === "differs" || fate === "refused") {
      this.result.conflicts.add(line, `${pathOfSteps(item.steps)} ${why}`);
      this.result.blocked += lines - 1;
    } else this.result[fate] += lines;
  }
}
