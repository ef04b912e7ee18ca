import { expect, it } from "vitest";
import { Longline, OutdatedServerError } from "../../packages/client/src/index.ts";
import { CHALLENGE, filesIn, jsonLines, listOf } from "../cli/support.ts";
import { longline, scratchDir } from "../setup/harness.ts";
import { closeSites, page, redirect, startSite } from "../support/site.ts";
import { startMixedCluster } from "./mixed-cluster.ts";

it("the CLI and the SDK do with a released server what it can, and refuse what it would ignore", async (test) => {
  test.onTestFinished(closeSites);
  const cluster = await startMixedCluster(test);
  const [{ url }] = await Promise.all([cluster.startApi("old"), cluster.startFetcher("old")]);
  const run = (...args: string[]) => longline(args, { LONGLINE_URL: url }).ended;
  const site = await startSite({ "/a": page("A"), "/challenge": CHALLENGE, "/loop": redirect("/loop") });
  const list = listOf(["/a", "/challenge", "/loop"].map(site.url));

  const out = scratchDir();
  expect(await run("batch", list, "--out", out)).toMatchObject({
    code: 3,
    stderr: expect.stringContaining("2 failed"),
  });
  expect(Object.values(filesIn(out))).toEqual([expect.stringContaining("# A")]);
  const [{ id }] = JSON.parse((await run("jobs", "list", "--json")).stdout);
  expect((await run("jobs", "watch", id)).code).toBe(3);
  expect(jsonLines((await run("jobs", "export", id, "--skip", "1")).stdout)).toHaveLength(2);

  const withIds = listOf(["id,url", `1,${site.url("/a")}`]);
  expect(await run("batch", withIds)).toMatchObject({ code: 0, stderr: expect.stringContaining("too old for ids") });

  const visits = site.visits.length;
  for (const args of [
    ["batch", list, "--only-changed", "weekly"],
    ["batch", withIds, "--id-column", "id"],
    ["crawl", site.url("/a"), "--destination", "lake"],
    ["jobs", "list", "--name", "shops"],
    ["jobs", "export", id, "--outcome", "ok"],
    ["jobs", "retry", id, "--outcome", "blocked"],
    ["jobs", "pause", id],
    ["series", "list"],
  ]) {
    expect(await run(...args), args.join(" ")).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining("too old"),
    });
  }
  const client = new Longline({ baseUrl: url });
  for (const rows of [client.results(id, { search: "/a" }), client.poll(id), client.jobs({ name: "shops" })]) {
    await expect(rows.next()).rejects.toBeInstanceOf(OutdatedServerError);
  }
  await expect(client.upload(site.url("/a"))).rejects.toBeInstanceOf(OutdatedServerError);
  await expect(client.waitForManifest(id)).rejects.toBeInstanceOf(OutdatedServerError);
  expect(site.visits).toHaveLength(visits);
});
