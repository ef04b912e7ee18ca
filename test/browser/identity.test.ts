import { describe, expect, it } from "vitest";
import { file, redirect, startSite, type Visit } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { PROSE } from "./app.ts";

const { api } = await sharedCluster({}, { workers: ["fetcher", "renderer"] });

const ENGINE = "AppleWebKit/537.36 (KHTML, like Gecko)";
const EDGE = `Mozilla/5.0 (Windows NT 10.0; Win64; x64) ${ENGINE} Chrome/140.0.7339.16 Safari/537.36 Edg/140.0.3485.54`;
const PIXEL = `Mozilla/5.0 (Linux; Android 14; Pixel 8) ${ENGINE} Chrome/139.0.0.0 Mobile Safari/537.36`;
const FIREFOX = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:142.0) Gecko/20100101 Firefox/142.0";
const PLACES = ["frame", "page", "worker"];

/** Sends what `navigator` says in one place to the site. */
const report = (place: string) => `(async () => {
  const hints = await navigator.userAgentData.getHighEntropyValues(["fullVersionList", "model", "platformVersion"]);
  const said = { place: "${place}", userAgent: navigator.userAgent, webdriver: navigator.webdriver, ...hints };
  await (await fetch("/said?" + encodeURIComponent(JSON.stringify(said)))).text();
})();`;

/** Loads a page that redirects, and has a script, a worker and a frame of another site. */
async function visitWith(options: object) {
  const headers = { "accept-ch": "sec-ch-ua-full-version-list, sec-ch-ua-platform-version, sec-ch-ua-model" };
  const reports = () => visits().filter(({ path }) => path.startsWith("/said"));
  const other = await startSite({ "/frame": `<script>${report("frame")}</script>`, "/said": "" });
  const site = await startSite({
    "/": redirect("/page"),
    "/page": {
      headers,
      body: `<p>${PROSE}</p><iframe src="${other.url("/frame")}"></iframe><script src="/page.js"></script>`,
    },
    "/page.js": file(
      "text/javascript",
      `${report("page")} new Worker("/worker.js");
      const poll = setInterval(async () => {
        if (await (await fetch("/count")).json() < ${PLACES.length}) return;
        clearInterval(poll);
        document.body.id = "done";
      }, 50);`,
    ),
    "/worker.js": file("text/javascript", report("worker")),
    "/count": () => file("application/json", String(reports().length)),
    "/said": "",
  });
  const visits = (): Visit[] => [...site.visits, ...other.visits];
  await api.scrape(site.url(), { ...options, actions: [{ type: "wait", selector: "#done" }] });
  const said = reports().map(({ path }) => JSON.parse(decodeURIComponent(path.slice("/said?".length))));
  expect(said.map(({ place }) => place).sort()).toEqual(PLACES);
  const sent = (name: string) => [...new Set(visits().flatMap(({ headers }) => headers[name] ?? []))];
  return { said, sent };
}

describe.concurrent("the browser", LONG_TIMEOUT, () => {
  it("says that it is Chrome and Longline, and does not hide that it is automated", async () => {
    const { said, sent } = await visitWith({});
    expect(sent("user-agent")).toEqual([
      expect.stringMatching(/ Chrome\/\d+\.0\.0\.0 Safari\/537\.36 \(compatible; Longline\/[\d.]+\)$/),
    ]);
    expect(sent("sec-ch-ua")).toEqual([expect.stringMatching(/^"Chromium";v="\d+", "Longline";/)]);
    for (const place of said) expect(place.userAgent).toBe(sent("user-agent")[0]);
    expect(said.find(({ place }) => place === "page").webdriver).toBe(true);
  });

  it("says that it is a phone with mobile", async () => {
    const { sent } = await visitWith({ mobile: true });
    expect(sent("user-agent")).toEqual([expect.stringMatching(/Android.* Mobile Safari.*Longline/)]);
    expect([sent("sec-ch-ua-mobile"), sent("sec-ch-ua-platform")]).toEqual([["?1"], ['"Android"']]);
  });

  it("sends a caller's User-Agent everywhere, with client hints that agree", async () => {
    const { said, sent } = await visitWith({ headers: { "User-Agent": EDGE } });
    expect(sent("user-agent")).toEqual([EDGE]);
    expect(sent("sec-ch-ua")).toEqual(['"Chromium";v="140", "Microsoft Edge";v="140", "Not=A?Brand";v="24"']);
    expect(sent("sec-ch-ua-full-version-list")).toEqual([expect.stringContaining('Edge";v="140.0.3485.54"')]);
    expect([sent("sec-ch-ua-mobile"), sent("sec-ch-ua-platform")]).toEqual([["?0"], ['"Windows"']]);
    for (const place of said) {
      expect(place).toMatchObject({ userAgent: EDGE, platform: "Windows", platformVersion: "10.0.0", mobile: false });
      expect(place.fullVersionList).toContainEqual({ brand: "Chromium", version: "140.0.7339.16" });
    }
  });

  it("takes a phone's hints from a caller's User-Agent", async () => {
    const { sent } = await visitWith({ headers: { "user-agent": PIXEL } });
    expect([sent("sec-ch-ua-mobile"), sent("sec-ch-ua-model")]).toEqual([["?1"], ['"Pixel 8"']]);
    expect(sent("sec-ch-ua")).toEqual([expect.stringContaining('"Google Chrome";v="139"')]);
  });

  it("names Longline in a shared worker, and has none under a caller's User-Agent", async () => {
    const site = await startSite({
      "/": `<p>${PROSE}</p><script>
        const end = (text) => document.body.insertAdjacentHTML("beforeend", "<p id=done>" + text);
        if (window.SharedWorker) new SharedWorker("/shared.js").port.onmessage = ({ data }) => end(data);
        else end("None here");</script>`,
      "/shared.js": file("text/javascript", "onconnect = ({ ports }) => ports[0].postMessage(navigator.userAgent)"),
    });
    const actions = [{ type: "wait", selector: "#done" }];
    expect((await api.scrape(site.url(), { actions })).markdown).toContain("Longline/");
    expect((await api.scrape(site.url(), { actions, headers: { "User-Agent": EDGE } })).markdown).toContain(
      "None here",
    );
    for (const { headers } of site.visits) expect(headers["user-agent"]).not.toContain("Headless");
  });

  it("sends no client hints with Firefox's User-Agent", async () => {
    const { said, sent } = await visitWith({ headers: { "User-Agent": FIREFOX } });
    expect(sent("user-agent")).toEqual([FIREFOX]);
    expect(["", "-mobile", "-platform", "-full-version-list"].flatMap((hint) => sent(`sec-ch-ua${hint}`))).toEqual([]);
    for (const place of said) expect(place).toMatchObject({ userAgent: FIREFOX, brands: [], fullVersionList: [] });
  });
});
