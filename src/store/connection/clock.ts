/**
 * The database's time, as near as this instance can know it. Every instance stamps and expires
 * deletions by this one clock, which is also the TTL index's, whatever its own machine says.
 */
export class DatabaseClock {
  /** From `performance.now()`, which nobody can set, to the database's time. */
  private offset = Date.now() - performance.now();
  private advanced = 0;

  now(): Date {
    return new Date(performance.now() + this.offset + this.advanced);
  }

  /** The database read `time` at some moment between `sent` and `received`. */
  observe(time: Date, sent: number, received: number): void {
    const earliest = time.getTime() - received;
    const latest = time.getTime() + 1 - sent;
    this.offset = Math.min(Math.max(this.offset, earliest), latest);
  }

  /** Lets a test reach an expiry without waiting for it. */
  advance(milliseconds: number): void {
    this.advanced += milliseconds;
  }
}
