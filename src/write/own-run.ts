/**
 * One run of a hook or a method of the API's own. Whatever that code does, throws or forgets to
 * await, it ends by its call's deadline and harms no other call.
 */

import { setImmediate as nextTurn } from "node:timers/promises";
import { ApiError, type Code } from "../aep/api-error.js";
import type { Service } from "../call/service.js";
import { type Budget, isStoreFailure, never, type Turn } from "../store/index.js";

/** A fault of the API's own code. It is no refusal, so no code may catch it and go on. */
export class CodeFailure extends ApiError {
  constructor(code: Code, detail: string, cause?: unknown) {
    super({ code, reason: code, detail, cause });
  }
}

/** The caller is not told the cause, which may hold anything. */
export const codeFailed = (name: string, cause: unknown): CodeFailure =>
  new CodeFailure(
    "INTERNAL",
    `${name} failed; the server's log has the cause under this request's ID.`,
    cause,
  );

/** What `beforeWrite` and the rules of a proto throw to refuse one change. */
export const isRefusal = (error: unknown): error is ApiError =>
  error instanceof ApiError && !(error instanceof CodeFailure) && !isStoreFailure(error);

export interface Stage {
  service: Service;
  budget: Budget;
  /** Absent for a read. */
  turn?: Turn | undefined;
}

/** So that this error, which names the code, reaches the caller before the call's own. */
const MARGIN_MS = 25;
/** Steps that need no query would otherwise never let another call in. */
const STEPS_AT_ONCE = 100;

export class OwnRun {
  private isOver = false;
  private started = 0;
  private finished = 0;
  private last: Promise<void> = Promise.resolve();
  private readonly refused: (Promise<unknown> & { isAwaited: boolean })[] = [];
  private fail: (error: unknown) => void = () => {};
  private idle: NodeJS.Immediate | undefined;
  private deadline: NodeJS.Timeout | undefined;

  /** `name` is such as `rules.book.beforeWrite`. */
  constructor(
    readonly name: string,
    private readonly stage: Stage,
  ) {}

  run<T>(code: () => T | Promise<T>): Promise<T> {
    this.stage.turn?.startClock();
    this.watchForWaiting();
    return new Promise((resolve, reject) => {
      this.fail = (error) => {
        this.end();
        // The session is in use until the step under way has ended.
        void this.last.then(() => reject(error));
      };
      this.finish(code).then(
        (result) => {
          if (this.isOver) return;
          this.end();
          resolve(result);
        },
        (error: unknown) =>
          this.fail(error instanceof ApiError ? error : codeFailed(this.name, error)),
      );
    });
  }

  /** A call of `tx`. They run one after another, as the queries of a transaction must. */
  step<T>(work: () => Promise<T>): Promise<T> {
    const step = new Step<T>();
    this.started++;
    this.last = this.last.then(async () => {
      try {
        if (this.finished % STEPS_AT_ONCE === STEPS_AT_ONCE - 1) await nextTurn();
        // Code that nobody waits for any more stops here. An error would go unhandled.
        if (this.isOver || this.stage.turn?.isOver) return;
        if (this.stage.budget.ended || this.millisecondsLeft <= 0) return this.timeOut();
        step.resolve(await work());
      } catch (error) {
        this.failStep(step, error);
      } finally {
        this.finished++;
        if (!this.isBusy) this.watchForWaiting();
      }
    });
    return step;
  }

  private failStep<T>(step: Step<T>, error: unknown): void {
    if (isRefusal(error)) {
      this.refused.push(step);
      step.reject(error);
    } else {
      const isTold = error instanceof ApiError || isStoreFailure(error);
      this.fail(isTold ? error : codeFailed(this.name, error));
    }
  }

  /** A step that was not awaited is finished all the same, and its refusal is the run's. */
  private async finish<T>(code: () => T | Promise<T>): Promise<T> {
    const result = await code();
    while (this.isBusy) await this.last;
    await this.refused.find(({ isAwaited }) => !isAwaited);
    return this.stage.turn?.isOver ? never() : result;
  }

  private get isBusy(): boolean {
    return this.finished < this.started;
  }

  private get millisecondsLeft(): number {
    return this.stage.budget.deadline - MARGIN_MS - performance.now();
  }

  /** Code that waits only for `tx` is done, or at its next step, before the event loop turns. */
  private watchForWaiting(): void {
    clearImmediate(this.idle);
    if (this.isOver) return;
    this.idle = setImmediate(() => {
      const { turn, budget } = this.stage;
      if (this.isBusy || turn?.isOver) return;
      turn?.stepAside("waiting");
      if (turn?.isOver || this.deadline) return;
      this.deadline = setTimeout(() => this.timeOut(), this.millisecondsLeft);
      budget.signal?.addEventListener("abort", () => this.fail(budget.signal?.reason));
    });
  }

  private timeOut(): void {
    const detail = `${this.name} did not finish by the call's deadline; nothing was changed.`;
    if (!this.stage.budget.ended) this.stage.service.warn(detail);
    this.fail(new CodeFailure("DEADLINE_EXCEEDED", detail));
  }

  private end(): void {
    this.isOver = true;
    clearImmediate(this.idle);
    clearTimeout(this.deadline);
  }
}

/** A promise that knows whether anyone has asked for its result. */
class Step<T> extends Promise<T> {
  static override readonly [Symbol.species] = Promise;
  isAwaited = false;
  readonly resolve: (value: T | PromiseLike<T>) => void;
  readonly reject: (error: unknown) => void;

  constructor() {
    let settlers: [Step<T>["resolve"], Step<T>["reject"]] = [() => {}, () => {}];
    super((...given) => {
      settlers = given;
    });
    [this.resolve, this.reject] = settlers;
    super.then(undefined, () => {});
  }

  // biome-ignore lint/suspicious/noThenProperty: `await` calls it on a subclass, which is the point
  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    this.isAwaited = true;
    return super.then(onValue, onError);
  }
}
