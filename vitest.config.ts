import { defineConfig } from "vitest/config";

const NEED_SERVICES = ["test", "packages/store", "packages/queue"].map((folder) => `${folder}/**/*.test.ts`);
const NEVER = ["**/node_modules/**"];
const patience = { testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["{apps,packages}/**/*.test.ts"],
          exclude: [...NEVER, ...NEED_SERVICES],
          ...patience,
        },
      },
      {
        test: {
          name: "services",
          include: NEED_SERVICES,
          exclude: NEVER,
          globalSetup: "test/support/global-setup.ts",
          ...patience,
        },
      },
    ],
  },
});
