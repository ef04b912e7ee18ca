import type { ApiKey } from "@longline/store";
import { expect, it, vi } from "vitest";
import { createKeyFinder } from "./key-finder.ts";
import { mintKey } from "./key-text.ts";

function setUp() {
  const { key, hash } = mintKey();
  const keysByHash = vi.fn(async (_hashes: string[]) => new Map([[hash, { id: "known" } as ApiKey]]));
  const onChange = vi.fn<(listener: () => void) => void>();
  const find = createKeyFinder({ store: { teams: { keysByHash } }, rules: { onChange } });
  return { key, find, keysByHash, change: () => onChange.mock.lastCall?.[0]() };
}

it("asks nothing about a key that Longline cannot have made", async () => {
  const { find, keysByHash } = setUp();
  expect(await find("fc-anything")).toBeUndefined();
  expect(keysByHash).not.toHaveBeenCalled();
});

it("asks once about all the keys that arrive while a query runs or rests", async () => {
  const { key, find, keysByHash } = setUp();
  await find(mintKey().key);
  const unknown: ReturnType<typeof find>[] = [];
  for (let count = 0; count < 500; count++) unknown.push(find(await mintKey().key));
  expect(await find(key)).toEqual({ id: "known" });
  expect(new Set(await Promise.all(unknown))).toEqual(new Set([undefined]));
  expect(keysByHash).toHaveBeenCalledTimes(2);
});

it("remembers an answer until a change is reported, and a failure not at all", async () => {
  const { key, find, keysByHash, change } = setUp();
  keysByHash.mockRejectedValueOnce(new Error("away"));
  await expect(find(key)).rejects.toThrow("away");
  await find(key);
  await find(key);
  expect(keysByHash).toHaveBeenCalledTimes(2);
  change();
  await find(key);
  expect(keysByHash).toHaveBeenCalledTimes(3);
});
