import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, it, onTestFinished } from "vitest";
import { createApi } from "./api.ts";

const json = (status, body) => (response) => response.writeHead(status).end(JSON.stringify(body));
const refusal = (status) => json(status, { success: false, code: "SOME_CODE", error: "No." });
const hangUp = (response) => response.destroy();
const JOB = json(200, { success: true, data: { id: "1", results: [] } });
const SCRAPE = { url: "http://site.test/", maxAge: 0 };

/** The CLI's API for a server that gives these answers in order. */
async function serve(...answers) {
  const requests = [];
  const server = createServer((request, response) => answers[requests.push(request) - 1](response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const stop = new AbortController();
  return { api: createApi({ url, apiKey: "key" }, stop.signal), url, requests, stop };
}

const failure = (message, exitCode = 1) => ({ name: "CommandError", message, exitCode });

describe("a call that fails", () => {
  it.each([
    [refusal(400), "No.", 2],
    [refusal(200), "No.", 1],
    [refusal(403), "No.", 1],
    [refusal(503), "No.", 1],
    [refusal(401), "No.\nSet LONGLINE_API_KEY to the key of the server at URL.", 1],
    [json(409, { success: false, error: { code: "conflict", message: "Ended." } }), "Ended.", 1],
    [json(502, "Bad gateway"), "URL answered with status 502, and not as Longline's API does.", 1],
    [json(200, {}), "URL answered with status 200, and not as Longline's API does.", 1],
    [hangUp, "Could not reach Longline at URL: other side closed", 1],
  ])("is sent once, and gives a message and an exit code: %$", async (answer, message, exitCode) => {
    const { api, url, requests } = await serve(answer);
    await expect(api.scrape(SCRAPE)).rejects.toMatchObject(failure(message.replace("URL", url), exitCode));
    expect(requests).toHaveLength(1);
  });

  it("says which key an administrative route needs", async () => {
    const message = "No.\nSet LONGLINE_API_KEY to the server's own key, or one made with --admin.";
    await expect((await serve(refusal(403))).api.admin.teams()).rejects.toMatchObject(failure(message));
  });

  it("throws the reason for a stop", async () => {
    const reason = new Error("interrupted");
    const { api, stop } = await serve(() => stop.abort(reason));
    await expect(api.scrape(SCRAPE)).rejects.toBe(reason);
  });
});

it("sends the key as a bearer token, with no idempotency key, and follows a redirect", async () => {
  const { api, requests } = await serve((response) => response.writeHead(308, { location: "/moved" }).end(), JOB);
  await api.scrape(SCRAPE);
  expect(requests[1]).toMatchObject({ method: "POST", url: "/moved", headers: { authorization: "Bearer key" } });
  expect(Object.keys(requests[1].headers).filter((name) => name.endsWith("-key"))).toEqual([]);
});

describe("reading a job", () => {
  it("outlasts a restart of a server that has answered before", async () => {
    const { api } = await serve(refusal(429), hangUp, json(502, "Bad gateway"), JOB);
    expect(await api.jobs.find("1")).toEqual({ id: "1" });
  }, 20_000);

  it("gives up at once on a server that has never answered, and on a refusal", async () => {
    const { api, requests } = await serve(json(502, "Bad gateway"), refusal(404));
    await expect(api.jobs.find("1")).rejects.toThrow("status 502");
    await expect(api.jobs.find("1")).rejects.toMatchObject(failure("No."));
    expect(requests).toHaveLength(2);
  });
});

describe("an export", () => {
  const HEADERS = { "content-type": "application/x-ndjson", "x-last-sequence": "1" };
  const begin = (response, total) => response.writeHead(200, { ...HEADERS, "x-total-count": total });
  const download = async (...answers) => Array.fromAsync((await serve(...answers)).api.jobs.results("1"));

  it("gives each line's value, however the bytes are split", async () => {
    const bytes = Buffer.from('{"url":"é"}\n{"url":"b"}\n');
    const inTwo = (response) => begin(response, 2).write(bytes.subarray(0, 9), () => response.end(bytes.subarray(9)));
    expect(await download(inTwo)).toEqual([{ url: "é" }, { url: "b" }]);
  });

  it("goes on after a cut, and after a restart of the server", async () => {
    const cut = (response) => begin(response, 2).end('{"url":"a"}\n{"url"');
    const { api, requests } = await serve(cut, hangUp, (response) => begin(response, 1).end('{"url":"b"}\n'));
    expect(await Array.fromAsync(api.jobs.results("1"))).toEqual([{ url: "a" }, { url: "b" }]);
    expect(requests.map(({ url }) => url.split("?")[1])).toEqual(["", "skip=1", "skip=1"]);
  });

  it.each([
    [refusal(404), "No."],
    [refusal(500), "The download broke off, so the output is incomplete. No."],
    [(response) => begin(response, 1).end("<html>\n"), expect.stringContaining("not as Longline's API does")],
  ])("fails if it cannot be had whole: %$", (answer, message) =>
    expect(download(answer)).rejects.toMatchObject(failure(message)),
  );
});
