import { randomUUID } from "node:crypto";
import { afterAll } from "vitest";
import { type Api, createApi } from "../support/api.ts";
import { startModelServer } from "../support/models.ts";
import { startReceiver } from "../support/receiver.ts";
import { startSearxng } from "../support/searxng.ts";
import { anyPage, gate, page, refusingUrl, startSite } from "../support/site.ts";
import { sharedCluster } from "../support/suite.ts";
import { createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";
import { LOOPBACK_RECEIVERS, settledLog } from "../webhooks/support.ts";
import { createMonitor, extractOf, runCheck } from "./data-requests.ts";

// A cluster with two gateways and two teams: an owner, who has one of everything, and a stranger, who has nothing.

export const model = await startModelServer({ reply: { json: { limit: 1 } } });
const searxng = await startSearxng();
afterAll(() => Promise.all([model.close(), searxng.close()]));
export const cluster = await sharedCluster({
  ...{ LONGLINE_API_KEY: "operator", LONGLINE_SEARXNG_URL: searxng.url },
  ...LOOPBACK_RECEIVERS,
  ...model.env(),
});
export const second = await cluster.addGateway();
export const routes = cluster.routes.map((route) => ({ ...route, name: `${route.method} ${route.path}` }));
export const routesOf = (...kinds: string[]) => routes.filter(({ access }) => kinds.includes(access));

/** The route's own example of a body, with `url` in place of each of its URLs. */
export const exampleOf = ({ body }, url: string) =>
  JSON.parse(JSON.stringify(body?.example ?? {}).replace(/https?:\/\/[^"]*/g, url));
const otherSite = await startSite(anyPage);

export async function newTeam(url = second.url) {
  const team = await createTeam(cluster, { creditLimit: 1_000 });
  return { ...team, api: createApi(url, team.key) };
}

export function call(api: Api, route: (typeof routes)[number], id: string = randomUUID(), checkId = id) {
  const { method, path } = route;
  const body = method === "GET" ? undefined : { ...exampleOf(route, otherSite.url()), name: "taken over" };
  const filled = path
    .replace(/:id|:name/, id)
    .replace(":checkId", checkId)
    .replace("*", "x");
  return api.request(method === "ALL" ? "POST" : method, filled, body);
}

export const overviewOf = async (api: Api) =>
  Object.fromEntries(
    await Promise.all(
      routesOf("teamOverview", "teamSettings").map(async (route) => [route.name, (await call(api, route)).body]),
    ),
  );

// The stranger never starts anything, so all that it can see must stay as it is now.
export const [owner, stranger] = [await newTeam(cluster.url), await newTeam()];
export const before = { owner: await overviewOf(owner.api), stranger: await overviewOf(stranger.api) };

export const held = gate();
export const receiver = await startReceiver();
afterAll(receiver.close);
export const site = await startSite({
  "/": page("Private", ["/held"]),
  "/held": held.hold(anyPage),
  "/a": page("Private"),
});
const subscription = { name: "own", url: receiver.url(), events: ["job.completed"] };
export const webhookId = (await owner.api.post<{ data: { id: string } }>("/v1/webhooks", subscription)).body.data.id;
export const running = await owner.api.startCrawl(site.url(), { limit: 5 });
export const ended = await owner.api.startBatch([site.url("/a"), await refusingUrl()], {
  webhook: receiver.url(),
  onlyChanged: "private-series",
});
export const scrapeId = String((await owner.api.scrape(site.url("/a"))).metadata.scrapeId);
await ended.result();
await until("the crawl to be held", () => site.hits("/held") > 0);
export const deliveryIds = (await settledLog(owner.api, ended.id, 4)).map(({ id }) => id);
export const monitorId = await createMonitor(owner.api, site.url("/a"));
export const checkId = (await runCheck(owner.api, monitorId)).id;
export const extractIds = [];
for (const path of ["/a", "/held"])
  extractIds.push((await owner.api.post("/v2/extract", extractOf(site.url(path)))).body.id);
export const extractStatusOf = async (id: string) => (await owner.api.get(`/v2/extract/${id}`)).body.status;
await until("the extract job to end", async () => (await extractStatusOf(extractIds[0])) === "completed");
export const OWNED = {
  ...{ ownJob: [ended.id, running.id], ownScrape: [scrapeId], ownWebhook: [webhookId], ownDelivery: deliveryIds },
  ...{ ownExtract: extractIds, ownMonitor: [monitorId], ownSeries: ["private-series"] },
};
export const OWNED_KINDS = Object.keys(OWNED) as (keyof typeof OWNED)[];

export async function uploadAsStranger({ method, path }, id: string) {
  const body = new FormData();
  body.set("file", new Blob(["# Notes"]), "notes.md");
  const init = { method, headers: { "x-api-key": stranger.key }, body };
  const answer = await fetch(second.url + path.replace(":id", id), init);
  return { status: answer.status, text: await answer.text() };
}
