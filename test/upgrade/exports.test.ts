import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import released from "./fixtures/released-exports.json" with { type: "json" };

it.for(Object.entries(released))("%s still exports every name that it was released with", async ([entry, names]) => {
  const module = await import(fileURLToPath(new URL(`../../${entry}`, import.meta.url)));
  expect(names.filter((name) => !(name in module))).toEqual([]);
});
