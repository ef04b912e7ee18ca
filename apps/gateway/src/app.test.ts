import { LonglineError } from "@longline/core";
import { describe, expect, it } from "vitest";
import { createHarness, JOB_ID } from "../test/harness.ts";

describe("a gateway with a key", () => {
  const { get } = createHarness({ LONGLINE_API_KEY: "secret" });

  it.each([{ authorization: "Bearer secret" }, { authorization: "bearer  secret" }, { "x-api-key": "secret" }])(
    "accepts %j",
    async (headers) => {
      expect((await get("/v2/crawl/active", headers)).status).toBe(200);
    },
  );

  it.each([
    [{}, /required/],
    [{ authorization: "Bearer" }, /required/],
    [{ authorization: "Basic secret" }, /required/],
    [{ authorization: "Bearer secre" }, /not valid/],
    [{ "x-api-key": "secret2" }, /not valid/],
  ])("refuses %j", async (headers, error) => {
    expect(await get("/v2/crawl/active", headers)).toMatchObject({
      status: 401,
      body: { code: "UNAUTHORIZED", error: expect.stringMatching(error) },
    });
  });

  it.each(["/healthz", "/readyz", "/metrics"])("serves %s with no key, to any Host", async (path) => {
    expect(await get(path, { host: "gateway.test" })).toMatchObject({ status: 200, text: path });
  });
});

describe("a keyless gateway", () => {
  const { get } = createHarness({ LONGLINE_PUBLIC_URL: "https://longline.test" });

  it.each([
    { host: "localhost:3002", authorization: "Bearer anything" },
    { host: "[::1]:3002" },
    { host: "127.0.0.1:3002", origin: "http://127.0.0.1:3002" },
    { host: "127.0.0.1:3002", origin: "http://localhost:3002" },
    { host: "longline.test", origin: "https://longline.test" },
  ])("accepts %j", async (headers) => {
    expect((await get("/v2/crawl/active", headers)).status).toBe(200);
  });

  it.each([
    { host: "other.test:3002" },
    { host: "127.0.0.1.other.test:3002" },
    { host: "localhost.other.test" },
    { host: "other.test", "x-forwarded-host": "localhost" },
    { host: "localhost:3002", origin: "null" },
    { host: "localhost:3002", origin: "" },
    { host: "localhost:3002", origin: "http://localhost:5173" },
    { host: "localhost:3002", origin: "http://other.test:3002" },
  ])("refuses %j on every path", async (headers) => {
    for (const path of ["/v2/crawl/active", "/metrics", "/nowhere"]) {
      expect(await get(path, headers)).toMatchObject({ status: 403, body: { error_code: "forbidden_origin" } });
    }
  });
});

describe("routing", () => {
  const { send, get } = createHarness();

  it.each([
    ["GET", "/v2/scrape", "POST"],
    ["PUT", `/v1/crawl/${JOB_ID}`, "GET, HEAD, DELETE"],
    ["DELETE", "/v2/crawl/active", "GET, HEAD"],
    ["DELETE", `/v2/crawl/${JOB_ID}/errors`, "GET, HEAD"],
    ["POST", "/healthz", "GET, HEAD"],
  ])("answers %s %s with 405 and Allow: %s", async (method, path, allow) => {
    const answer = await send(method, path);
    expect(answer).toMatchObject({ status: 405, body: { code: "BAD_REQUEST", error_code: "method_not_allowed" } });
    expect(answer.headers.get("allow")).toBe(allow);
  });

  it.each(["/v2", "/v3/scrape", "/v2/crawl/a/b/c", "/v2/%00", "/v2/%E0%A4%A"])("answers %s with 404", async (path) => {
    expect(await get(path)).toMatchObject({ status: 404, body: { success: false, code: "NOT_FOUND" } });
  });

  it.each([
    "POST /v2/agent",
    "GET /v2/agent/1",
    "POST /v2/browser",
    "POST /v2/scrape/1/interact",
    "PATCH /v1/monitor/1",
    "GET /v2/search/research/papers",
  ])("answers %s with 501", async (request) => {
    const [method, path] = request.split(" ");
    expect(await send(method, path)).toMatchObject({ status: 501, body: { code: "NOT_IMPLEMENTED" } });
  });

  it("reaches each route by its own path, which no earlier pattern hides", async () => {
    const { send, routes, registry } = createHarness({ LONGLINE_API_KEY: "secret" });
    for (const { method, path } of routes) {
      const sent = method === "ALL" ? "POST" : method;
      await send(sent, path.replace(/:\w+|\*/g, "x"));
      expect(await registry.metrics(), `${method} ${path}`).toContain(`{method="${sent}",route="${path}",`);
      registry.resetMetrics();
    }
  });

  it("never serves a route that has no description", async () => {
    const { app, get } = createHarness();
    app.get("/undescribed", (c) => c.text("served"));
    expect(await get("/undescribed")).toMatchObject({ status: 500, body: { code: "UNKNOWN_ERROR" } });
  });

  it("takes HEAD and a trailing slash", async () => {
    expect(await send("HEAD", "/healthz")).toMatchObject({ status: 200, text: "" });
    expect((await get("/v2/crawl/active/")).status).toBe(200);
  });
});

describe("what a request leaves behind", () => {
  it("is one log line with its id and its job's, at debug for polls and probes", async () => {
    const { submit, get, lines } = createHarness();
    const answers = [
      await submit("/v2/crawl"),
      await get(`/v2/crawl/${JOB_ID}`),
      await get("/healthz"),
      await get("/x"),
    ];
    const ids = answers.map(({ headers }) => headers.get("x-request-id"));
    expect(new Set(ids).size).toBe(4);
    expect(lines).toMatchObject([
      { level: "info", requestId: ids[0], jobId: JOB_ID, method: "POST", path: "/v2/crawl", status: 200 },
      { level: "debug", requestId: ids[1], jobId: JOB_ID },
      { level: "debug", requestId: ids[2] },
      { level: "info", requestId: ids[3], status: 404, code: "not_found" },
    ]);
  });

  it("is a duration labelled with the route's pattern, never with the path", async () => {
    const { get, registry } = createHarness();
    await get(`/v2/crawl/${JOB_ID}`);
    await get(`/${JOB_ID}`);
    const metrics = await registry.metrics();
    expect(metrics).toContain(
      'longline_http_request_duration_seconds_count{method="GET",route="/v2/crawl/:id",status="200"} 1',
    );
    expect(metrics).toContain('{method="GET",route="unmatched",status="404"} 1');
    expect(metrics).not.toContain(JOB_ID);
  });

  it("is the cause of an unexpected error, which the caller does not see", async () => {
    const { submit, jobs, lines } = createHarness();
    const err = new Error("password=hunter2");
    jobs.scrape.mockRejectedValue(err);
    const answer = await submit("/v2/scrape", {}, { "x-request-id": "trace-1" });
    expect(answer).toMatchObject({
      status: 500,
      body: { code: "UNKNOWN_ERROR", error: expect.stringContaining("trace-1") },
    });
    expect(answer.text).not.toContain("hunter2");
    expect(lines).toMatchObject([{ level: "error", requestId: "trace-1", err }]);
  });
});

describe("an error from the cluster", () => {
  it.each([
    ["dns_not_found", 200, "SCRAPE_DNS_RESOLUTION_ERROR", "target_unreachable"],
    ["connection_failed", 500, "SCRAPE_SITE_ERROR", "http_error"],
    ["tls_failed", 500, "SCRAPE_SSL_ERROR", "http_error"],
    ["timeout", 408, "SCRAPE_TIMEOUT", "timeout"],
    ["url_blocked", 403, "URL_BLOCKED", "invalid_url"],
    ["unsupported_content", 500, "SCRAPE_UNSUPPORTED_FILE_ERROR", "extraction_error"],
  ] as const)("%s is %i %s", async (cause, status, code, errorCode) => {
    const { submit, jobs } = createHarness();
    jobs.scrape.mockRejectedValue(new LonglineError(cause, "Why."));
    const answer = await submit("/v2/scrape");
    expect(answer.status).toBe(status);
    expect(answer.body).toEqual({ success: false, error: "Why.", code, error_code: errorCode, errorCode });
  });

  it("is MAP_TIMEOUT when a map runs out of time", async () => {
    const { submit, jobs } = createHarness();
    jobs.map.mockRejectedValue(new LonglineError("timeout", "Why."));
    expect(await submit("/v1/map")).toMatchObject({ status: 408, body: { code: "MAP_TIMEOUT" } });
  });

  it("is 503 with Retry-After while a store is down", async () => {
    const { submit, jobs } = createHarness();
    jobs.startCrawl.mockRejectedValue(new LonglineError("unavailable", "Why."));
    const { status, headers } = await submit("/v2/crawl");
    expect([status, headers.get("retry-after")]).toEqual([503, "2"]);
  });
});

describe("the base of a status URL", () => {
  it.each([
    [{}, "http://internal:3002"],
    [{ "x-forwarded-proto": "https, http", "x-forwarded-host": "api.test, lb" }, "https://api.test"],
    [{ "x-forwarded-proto": "https", "x-forwarded-host": "api.test", "x-forwarded-port": "443" }, "https://api.test"],
    [{ host: "api.test", "x-forwarded-port": "8080" }, "http://api.test:8080"],
    [{ host: "api.test:8080", "x-forwarded-port": "80" }, "http://api.test:8080"],
    [{ host: "api.test:80", "x-forwarded-proto": "https" }, "https://api.test:80"],
    [{ forwarded: 'for=_a;Proto=https;host="[::1]:8443", proto=http' }, "https://[::1]:8443"],
    [{ "x-forwarded-proto": "javascript", "x-forwarded-host": "a@b/c" }, "http://internal:3002"],
    [{ "x-forwarded-host": "api.test:99999" }, "http://internal:3002"],
    [{ host: "api.test", "x-forwarded-port": "99999" }, "http://api.test"],
  ])("with %j is %s", async (headers, base) => {
    const { submit } = createHarness({ LONGLINE_API_KEY: "k" });
    const { body } = await submit("/v2/crawl", {}, { host: "internal:3002", "x-api-key": "k", ...headers });
    expect(body.url).toBe(`${base}/v2/crawl/${JOB_ID}`);
  });

  it("is LONGLINE_PUBLIC_URL, path included, whatever the headers say", async () => {
    const { submit } = createHarness({ LONGLINE_PUBLIC_URL: "https://api.test/longline/" });
    const { body } = await submit("/v1/crawl", {}, { "x-forwarded-host": "other.test" });
    expect(body.url).toBe(`https://api.test/longline/v1/crawl/${JOB_ID}`);
  });
});
