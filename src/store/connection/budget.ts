/** How long the one who asked for some work is still waiting for it. */
export interface Budget {
  /** On the scale of `performance.now()`. */
  readonly deadline: number;
  /** True once nobody wants the answer. */
  readonly ended: boolean;
  /** Aborts when the budget ends. Made on demand, since most calls never need one. */
  readonly signal?: AbortSignal | undefined;
  /** Whether the work is a background job's, and not a caller's. */
  readonly isJob?: boolean;
}

export const budgetOf = (milliseconds: number): Budget => ({
  deadline: performance.now() + milliseconds,
  ended: false,
});

export const isSpent = ({ ended, deadline }: Budget): boolean =>
  ended || performance.now() >= deadline;

export const shortened = (budget: Budget, milliseconds: number): Budget => ({
  deadline: Math.min(budget.deadline, performance.now() + milliseconds),
  signal: budget.signal,
  get ended() {
    return budget.ended;
  },
});

/** Shared work goes on while any of its callers waits. */
export const sharedBudget = (budgets: readonly Budget[]): Budget => ({
  deadline: Math.max(...budgets.map(({ deadline }) => deadline)),
  get ended() {
    return budgets.every(isSpent);
  },
});

/** For MongoDB's `maxTimeMS`, where 0 would mean no limit. */
export const millisecondsLeft = ({ deadline }: Budget): number =>
  Math.min(2 ** 31 - 1, Math.max(1, Math.ceil(deadline - performance.now())));
