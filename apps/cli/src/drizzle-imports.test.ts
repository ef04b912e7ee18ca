import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { resolveInDrizzle } from "./drizzle-imports.ts";

const DRIZZLE = "file:///app/node_modules/drizzle-orm/";
const resolve = (specifier, parentURL) => resolveInDrizzle(specifier, { parentURL }, () => "left to Node");

it("resolves an import among Drizzle's own files", () => {
  expect(resolve("../entity.js", `${DRIZZLE}pg-core/table.js`)).toMatchObject({
    url: `${DRIZZLE}entity.js`,
    format: "module",
  });
});

it.for([
  ["pg", `${DRIZZLE}node-postgres/driver.js`],
  ["./entity.cjs", `${DRIZZLE}index.cjs`],
  ["./client.js", `${DRIZZLE}node_modules/pg/lib/index.js`],
  ["./client.js", "file:///app/node_modules/pg/lib/index.js"],
  ["./main.js", undefined],
])("leaves %s from %s to Node", ([specifier, parentURL]) => {
  expect(resolve(specifier, parentURL)).toBe("left to Node");
});

it("is right that the installed Drizzle's .js files are ES modules", () => {
  const manifest = new URL("../../../packages/store/node_modules/drizzle-orm/package.json", import.meta.url);
  expect(JSON.parse(readFileSync(manifest, "utf8")).type).toBe("module");
});
