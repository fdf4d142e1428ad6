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

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      suite("unit"),
      suite("service", withDatabase),
      suite("process", withDatabase),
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
