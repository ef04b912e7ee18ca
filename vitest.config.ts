import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { SHARED_OPTIONS } from "./test/support/vitest-options.ts";

const NEED_SERVICES = ["test", "packages/store", "packages/queue"].map((folder) => `${folder}/**/*.test.ts`);
const NEVER = ["**/node_modules/**"];
const common = { ...SHARED_OPTIONS, testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    // Most of the time goes on waiting for servers, so even a small machine runs several files at once.
    maxWorkers: Math.max(4, availableParallelism() - 1),
    projects: [
      {
        test: {
          name: "unit",
          include: ["{apps,packages}/**/*.test.ts"],
          exclude: [...NEVER, ...NEED_SERVICES],
          ...common,
        },
      },
      {
        test: {
          name: "services",
          include: NEED_SERVICES,
          exclude: NEVER,
          globalSetup: "test/support/global-setup.ts",
          ...common,
        },
      },
    ],
  },
});
