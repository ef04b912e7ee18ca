import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, scratchDir, start } from "../setup/harness.ts";

const filesIn = (folder: string) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));

it("packages/client/dist is what `npm run emit:client` makes of the sources", async () => {
  const fresh = scratchDir();
  expect(await start(process.execPath, ["scripts/emit-client.js", fresh]).ended).toMatchObject({ code: 0, stdout: "" });
  expect(filesIn(join(ROOT, "packages/client/dist"))).toEqual(filesIn(fresh));
});
