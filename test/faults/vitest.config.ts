import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { SHARED_OPTIONS } from "../support/vitest-options.ts";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    ...SHARED_OPTIONS,
    include: ["test/faults/*.faults.ts"],
    globalSetup: "test/support/global-setup.ts",
    reporters: "verbose",
    testTimeout: 300_000,
    hookTimeout: 60_000,
    // Each test runs a whole cluster. With more at once, a small machine would miss the promised deadlines.
    fileParallelism: false,
    maxConcurrency: 3,
  },
});
