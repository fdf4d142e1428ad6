import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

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

/** Random searches, races, large tables and long waits, which `npm test` leaves out. */
const SLOW_FILES = "test/{unit,service}/**/*.slow.test.ts";

const quick = {
  // A worker keeps its modules, and the code that V8 has optimised, from one file to the next.
  isolate: false,
  // Calls that arrive together share a transaction or a snapshot.
  maxConcurrency: 16,
};

/** With no earlier run to go by, Vitest starts with the largest files, and these are small. */
const SLOW = /test\/(process\/(fuzz|outage|stop)|service\/(model|.*every-write|.*purge))/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    // One more than two cores, since at any time some file is only waiting.
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
    projects: [
      suite("unit", { ...quick, exclude: [SLOW_FILES] }),
      suite("service", { ...quick, ...withDatabase, exclude: [SLOW_FILES] }),
      suite("slow", { ...quick, ...withDatabase, include: [SLOW_FILES] }),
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
