import { expect, it } from "vitest";
import { withTeardown } from "./teardown.ts";

it("drains and then releases, last thing first, even when steps fail or hang", async () => {
  const done: string[] = [];
  const failing = withTeardown({ shutdownSeconds: 0.05 }, async ({ drain, release }) => {
    release(() => done.push("lock"));
    release(() => done.push("servers"));
    drain(() => new Promise(() => {}));
    drain(() => done.push("workers"));
    drain(() => Promise.reject(new Error("a step failed")));
    drain(() => done.push("gateway"));
    throw new Error("the work failed");
  });

  await expect(failing).rejects.toThrow("the work failed");
  expect(done).toEqual(["gateway", "workers", "servers", "lock"]);
});
