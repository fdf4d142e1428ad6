/**
 * A slow write conflicts with any quick one that comes to its tree meanwhile, and would never get
 * through. So for its next try, the writes to those trees wait.
 */

export class Holds<Write> {
  private readonly waiting = new Map<string, Write[]>();

  constructor(private readonly onRelease: (writes: Write[]) => void) {}

  get isEmpty(): boolean {
    return this.waiting.size === 0;
  }

  /** Returns whether one of the trees is held, and the write now waits for it. */
  parks(write: Write, trees: Iterable<string>): boolean {
    for (const tree of trees) {
      if (this.waiting.get(tree)?.push(write)) return true;
    }
    return false;
  }

  /** Until the work ends, but no longer than `limitMs`: this time it may be stuck. */
  hold(trees: readonly string[], limitMs: number, work: Promise<void>): void {
    const parked: Write[] = [];
    for (const tree of trees) this.waiting.set(tree, parked);
    const release = (): void => {
      clearTimeout(timer);
      for (const tree of trees) if (this.waiting.get(tree) === parked) this.waiting.delete(tree);
      this.onRelease(parked.splice(0));
    };
    const timer = setTimeout(release, limitMs);
    void work.then(release);
  }
}
