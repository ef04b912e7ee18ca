import { defineConfig } from "vitest/config";
import { SHARED_OPTIONS } from "./support/vitest-options.ts";

// Tests that start many real processes, wait out real delays or fetch tools from a registry.
export default defineConfig({
  test: {
    ...SHARED_OPTIONS,
    include: ["test/**/*.long.ts"],
    exclude: ["**/node_modules/**"],
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
