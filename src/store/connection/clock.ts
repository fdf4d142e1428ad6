/** More than a time service corrects at once, or than the members of a replica set differ. */
const JUMP_MS = 60_000;

/**
 * The database's time, as near as this instance can know it. Every instance stamps and expires
 * deletions by this one clock, which is also the TTL index's, whatever its own machine says.
 */
export class DatabaseClock {
  /** Told when the database's time is not where its last reading and the time since put it. */
  onJump: ((jump: { from: Date; to: Date }) => void) | undefined;
  /** From `performance.now()`, which nobody can set, to the database's time. */
  private offset = Date.now() - performance.now();
  /** Until then the offset is a guess from this machine's clock. */
  private wasRead = false;
  private advanced = 0;

  now(): Date {
    return new Date(performance.now() + this.offset + this.advanced);
  }

  /** The database read `time` at some moment between `sent` and `received`. */
  observe(time: Date, sent: number, received: number): void {
    const earliest = time.getTime() - received;
    const latest = time.getTime() + 1 - sent;
    const before = this.offset;
    this.offset = Math.min(Math.max(before, earliest), latest);
    if (this.wasRead && Math.abs(this.offset - before) >= JUMP_MS) {
      this.onJump?.({ from: new Date(received + before), to: new Date(received + this.offset) });
    }
    this.wasRead = true;
  }

  /** Lets a test reach an expiry without waiting for it. */
  advance(milliseconds: number): void {
    this.advanced += milliseconds;
  }
}
