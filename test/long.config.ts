import { defineConfig } from "vitest/config";

// Tests that start many real processes, wait out real delays or fetch tools from a registry.
export default defineConfig({
  test: {
    include: ["test/**/*.long.ts"],
    exclude: ["**/node_modules/**"],
    globalSetup: "test/support/global-setup.ts",
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 180_000,
    isolate: false,
  },
});
