/** What every suite's vitest configuration shares. */
export const SHARED_OPTIONS = {
  // No test mocks a module, so files share workers and the dependencies load once.
  isolate: false,
  setupFiles: "test/support/compile-cache.ts",
  // Node loads the product's sources itself, as it does in production. Through Vite they load and run more slowly.
  server: { deps: { external: [/\/(apps|packages)\/[^/]+\/src\/.*(?<!\.test)\.ts$/] } },
};
