import { randomUUID } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { file, redirect, startSite } from "../support/site.ts";
import { LONG_TIMEOUT, sharedCluster } from "../support/suite.ts";
import { shell } from "./app.ts";

const { api } = await sharedCluster({ LONGLINE_ALLOW_NETWORKS: "127.0.0.0/9" }, { workers: ["fetcher", "renderer"] });
const [HOME, ALLOWED, BARRED] = ["127.1.0.1", "127.1.0.2", "127.200.0.1"];

/** Scrapes a shell once the promises that its script lists have settled. */
async function scrapeAfter(attempts: string, routes = {}) {
  const script = `
    const ended = (target, ...events) => new Promise((end) => events.forEach((name) => target.addEventListener(name, end)));
    const add = (tag, fields) => ended(document.body.appendChild(Object.assign(document.createElement(tag), fields)), "load", "error");
    Promise.allSettled([${attempts}]).then((all) => show("<p id=done>" + all.map(({ value }) => typeof value === "string" ? value : "") .join("") + "</p>"))`;
  const site = await startSite({ "/": shell(script), ...routes }, { host: HOME });
  return api.scrape(site.url(), { formats: ["rawHtml"], actions: [{ type: "wait", selector: "#done" }] });
}

describe.concurrent("the address guard", LONG_TIMEOUT, () => {
  const WAYS = [
    "/fetch",
    "/frame",
    "/redirect",
    "/script",
    "/shared-worker",
    "/socket",
    "/style",
    "/worker",
    "/worker-socket",
  ];

  it.for([
    ["lets a page reach an allowed address in every way", ALLOWED, WAYS],
    ["lets it reach a barred one in none", BARRED, []],
  ])("%s", async ([, host, paths]) => {
    const target = await startSite({ "*": "" }, { host });
    const get = (path) => `fetch("${target.url(path)}", { mode: "no-cors" })`;
    const socket = (path) => `new WebSocket("${target.url(path).replace("http", "ws")}")`;
    const script = (code) => file("text/javascript", code);
    await scrapeAfter(
      `${get("/fetch")}, fetch("/away", { mode: "no-cors" }), ended(${socket("/socket")}, "close"),
      add("iframe", { src: "${target.url("/frame")}" }), add("script", { src: "${target.url("/script")}" }),
      add("link", { rel: "stylesheet", href: "${target.url("/style")}" }),
      ended(new Worker("/worker.js"), "message"), new Promise((end) => new SharedWorker("/shared.js").port.onmessage = end)`,
      {
        "/away": redirect(target.url("/redirect")),
        "/worker.js": script(
          `${get("/worker")}.finally(() => ${socket("/worker-socket")}.onclose = () => postMessage(0))`,
        ),
        "/shared.js": script(
          `onconnect = ({ ports }) => ${get("/shared-worker")}.finally(() => ports[0].postMessage(0))`,
        ),
      },
    );
    expect([...new Set(target.pagePaths())].sort()).toEqual(paths);
  });

  it("is not bypassed by WebRTC", async (test) => {
    const packets = [];
    const stun = createSocket("udp4", (packet) => packets.push(packet));
    await once(stun.bind(0, BARRED), "listening");
    test.onTestFinished(() => void stun.close());
    const { rawHtml } = await scrapeAfter(`new Promise((end) => {
      const peer = new RTCPeerConnection({ iceServers: [{ urls: "stun:${BARRED}:${stun.address().port}" }] });
      peer.onicecandidate = ({ candidate }) => candidate || end("Gath" + "ered");
      peer.createDataChannel("");
      peer.setLocalDescription();
    })`);
    expect(rawHtml).toContain("Gathered");
    expect(packets).toEqual([]);
  });

  it("fails a scrape that is redirected to a barred address, and names the setting", async () => {
    const target = await startSite({ "*": "Secret" }, { host: BARRED });
    const site = await startSite({ "/": redirect(target.url()) }, { host: HOME });
    const { body } = await api.post("/v2/scrape", { url: site.url(), waitFor: 1 });
    expect(body).toMatchObject({ success: false, error: expect.stringContaining("LONGLINE_ALLOW_NETWORKS") });
    expect(target.visits).toEqual([]);
  });
});

it("a page cannot read a file, by a frame, a script, a request or a redirect", LONG_TIMEOUT, async (test) => {
  const folder = await mkdtemp(join(tmpdir(), "longline-test-"));
  test.onTestFinished(() => rm(folder, { recursive: true }));
  const [path, secret] = [join(folder, "secret.js"), randomUUID()];
  await writeFile(path, `document.title = "${secret}"`);
  const url = pathToFileURL(path).href;

  const { rawHtml } = await scrapeAfter(
    `void add("iframe", { src: "${url}" }), add("script", { src: "${url}" }), add("script", { src: "/away" }),
    fetch("${url}").then((answer) => answer.text()), location.assign("${url}")`,
    { "/away": redirect(url) },
  );
  expect(rawHtml).toContain('<p id="done">');
  expect(rawHtml).not.toContain(secret);

  const site = await startSite({ "/": redirect(url) }, { host: HOME });
  const { body } = await api.post("/v2/scrape", { url: site.url(), waitFor: 1 });
  expect(body).toMatchObject({ success: false, error: expect.stringContaining("neither http: nor https:") });
});

it("does not follow a redirect, a script or a frame to a domain that policy blocks", LONG_TIMEOUT, async () => {
  const blocked = await startSite({}, { host: "127.1.0.9" });
  const routes = {
    "/moved": redirect(blocked.url()),
    "/script": `<script>location = "${blocked.url()}"</script>`,
    "/frame": `<p>Around a frame</p><iframe src="${blocked.url()}"></iframe>`,
  };
  const site = await startSite(routes, { host: HOME });
  await api.request("PUT", "/admin/policy", { blockedDomains: [blocked.host] });

  const { paths, errors } = await api.batch(Object.keys(routes).map(site.url), { renderJs: true });
  expect([paths, errors.map(({ code }) => code)]).toEqual([["/frame"], ["URL_BLOCKED", "URL_BLOCKED"]]);
  expect(blocked.visits).toEqual([]);
});
