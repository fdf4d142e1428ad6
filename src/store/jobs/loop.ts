import { setTimeout as sleep } from "node:timers/promises";

/** Takes a step again and again: at once if it found work, and otherwise after a pause. */
export class Loop {
  private readonly stopping = new AbortController();
  private pause = new AbortController();
  private readonly running: Promise<void>;

  constructor(
    private readonly pauseMs: number,
    private readonly step: (stopping: AbortSignal) => Promise<boolean>,
    private readonly onError: (error: unknown) => void,
  ) {
    this.running = this.run();
  }

  /** Looks for work now, instead of at the next poll. */
  wake(): void {
    this.pause.abort();
  }

  stop(): Promise<void> {
    this.stopping.abort();
    this.wake();
    return this.running;
  }

  private async run(): Promise<void> {
    const { signal } = this.stopping;
    while (!signal.aborted) {
      this.pause = new AbortController();
      try {
        if (await this.step(signal)) continue;
      } catch (error) {
        if (!signal.aborted) this.onError(error);
      }
      await sleep(this.pauseMs, undefined, { signal: this.pause.signal }).catch(() => {});
    }
  }
}
