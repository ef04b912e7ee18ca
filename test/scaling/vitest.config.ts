import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { SHARED_OPTIONS } from "../support/vitest-options.ts";

export default defineConfig({
  root: fileURLToPath(new URL("../..", import.meta.url)),
  test: {
    ...SHARED_OPTIONS,
    include: ["test/scaling/*.scaling.ts"],
    globalSetup: "test/support/global-setup.ts",
    reporters: "verbose",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    fileParallelism: false,
  },
});
