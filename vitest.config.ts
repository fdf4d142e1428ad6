import { defineConfig } from "vitest/config";

const suite = (name: string, extra = {}) => ({
  test: {
    name,
    include: [`test/${name}/**/*.test.ts`],
    testTimeout: 120_000,
    hookTimeout: 240_000,
    ...extra,
  },
});

const withDatabase = { globalSetup: "test/support/global-setup.ts" };

/** The suites of `npm test`. */
const quick = {
  // A worker keeps its modules, and the code that V8 has optimised, from one file to the next.
  isolate: false,
  // Calls that arrive together share a transaction or a snapshot.
  maxConcurrency: 32,
  execArgv: ["--max-semi-space-size=64", "--min-semi-space-size=64", "--single-threaded-gc"],
};

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      suite("unit", quick),
      suite("service", { ...quick, ...withDatabase }),
      suite("process", { ...quick, ...withDatabase }),
      suite("release", withDatabase),
      suite("interop", withDatabase),
      suite("console", {
        ...withDatabase,
        testTimeout: 180_000,
        expect: { poll: { timeout: 20_000 } },
      }),
      suite("faults", { fileParallelism: false, testTimeout: 600_000 }),
      suite("package", withDatabase),
    ],
  },
});
