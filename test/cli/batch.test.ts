import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { longline, scratchDir } from "../setup/harness.ts";
import { page, redirect, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";

const cluster = await sharedCluster();

describe("longline batch", LONG_TIMEOUT, () => {
  it("writes a file for each URL, names bad rows and failed pages, and exits with 3", async () => {
    const site = await startSite({ "/a": page("A"), "/moved": redirect("/a"), "/loop": redirect("/loop") });
    const [list, out] = [join(scratchDir(), "list.csv"), scratchDir()];
    writeFileSync(list, `name;url\nA;${site.url("/a")}\nB;soon\nC;${site.url("/moved")}\nD;${site.url("/loop")}\n`);
    const { code, stdout, stderr } = await longline(["batch", list, "--out", out], { LONGLINE_URL: cluster.url }).ended;

    expect({ code, stdout }).toEqual({ code: 3, stdout: "" });
    expect(readdirSync(out)).toHaveLength(2);
    expect(stderr).toContain('Line 3: "soon"');
    expect(stderr).toContain(`${site.url("/loop")}: `);
    expect(stderr).toContain(`Scraped 2 pages into ${out}, and 1 failed.`);
    expect(stderr).not.toContain("\r");
  });

  it("sends each row's id and the columns that are named, and shows them in a dry run", async () => {
    const url = (await startSite({ "/a": page("A") })).url("/a");
    const list = join(scratchDir(), "list.csv");
    writeFileSync(list, `sku,url,shop\n007,${url},North\n8,${url},South\n`);
    const run = async (...more: string[]) => {
      const args = ["batch", list, "--id-column", "sku", "--metadata-columns", "shop", ...more];
      const { stdout } = await longline(args, { LONGLINE_URL: cluster.url }).ended;
      return stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line));
    };
    const [pages, entries] = await Promise.all([run(), run("--dry-run", "--json")]);

    expect(entries).toEqual([
      { url, customId: "007", metadata: { shop: "North" } },
      { url, customId: "8", metadata: { shop: "South" } },
    ]);
    expect(Object.fromEntries(pages.map(({ metadata }) => [metadata.customId, metadata.custom.shop]))).toEqual({
      "007": "North",
      8: "South",
    });
  });
});
