import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { API_KEY, article, clusterWithModel, product } from "../models/support.ts";
import { startReceiver } from "../support/receiver.ts";
import { page, startSite, status } from "../support/site.ts";

const { model, cluster, client } = await clusterWithModel();

async function run(example, args, env = {}) {
  const path = fileURLToPath(new URL(`../../examples/${example}.js`, import.meta.url));
  const options = { env: { LONGLINE_URL: cluster.url, LONGLINE_API_KEY: API_KEY, ...env } };
  const {
    code = 0,
    stdout,
    stderr,
  } = await promisify(execFile)(process.execPath, [path, ...args], options).catch((error) => error);
  const rows = stdout
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  return { code, stderr, rows: rows.sort((a, b) => a.url.localeCompare(b.url)) };
}

it("the price tracker keeps one monitor, and reports a price that fell and a page that failed", async (test) => {
  const receiver = await startReceiver();
  test.onTestFinished(receiver.close);
  const routes = { "/hook": product("Hook", 2), "/reel": product("Reel", 40) };
  const site = await startSite(routes);
  const [hook, reel] = [site.url("/hook"), site.url("/reel")];
  expect(await run("price-tracker", [hook, reel])).toEqual({
    code: 0,
    stderr: "",
    rows: [
      { url: hook, status: "new", name: "Hook", price: 2 },
      { url: reel, status: "new", name: "Reel", price: 40 },
    ],
  });

  Object.assign(routes, { "/hook": status(403), "/reel": product("Reel", 35) });
  expect(await run("price-tracker", [hook, reel], { WEBHOOK_URL: receiver.url() })).toEqual({
    code: 1,
    stderr: "1 of 2 pages could not be checked.\n",
    rows: [
      { url: hook, status: "error", error: expect.any(String) },
      { url: reel, status: "changed", name: "Reel", price: 35, was: 40 },
    ],
  });
  expect(await client.listMonitors()).toMatchObject([{ status: "active", schedule: { cron: "0 7 * * *" } }]);
  expect((await receiver.waitFor("page", 2)).map(({ body }) => body.data[0].status).sort()).toEqual([
    "changed",
    "error",
  ]);
});

it("the job-listing collector prints each opening with the page that it came from", async () => {
  const site = await startSite({
    "/jobs/": page("Openings", ["/jobs/deckhand", "/jobs/cook", "/about"]),
    "/jobs/deckhand": article("Deckhand", "We need one in Bergen, from May until the autumn."),
    "/jobs/cook": article("Cook", "We need one in Tromsø, from June until the winter."),
  });
  model.reply(({ data }) => {
    const [, title, location] = /^# (\w+)\s+We need one in (.+?),/m.exec(data) ?? [];
    return { json: { jobs: title ? [{ title, location, salary: null }] : [] } };
  });
  expect(await run("job-listings", [site.url("/jobs/")])).toEqual({
    code: 0,
    stderr: "",
    rows: [
      { title: "Cook", location: "Tromsø", salary: null, url: site.url("/jobs/cook") },
      { title: "Deckhand", location: "Bergen", salary: null, url: site.url("/jobs/deckhand") },
    ],
  });
});

it("an example passes on the server's refusal", async () => {
  expect(await run("job-listings", ["ftp://jobs.test/"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("urls.0"),
  });
});
