import { hash, randomBytes, randomUUID } from "node:crypto";
import { FIRST_TEAM_ID } from "@longline/core";
import { describe, expect, it } from "vitest";
import { listen, twoHalves, watch } from "../streams/clients.ts";
import { createApi } from "../support/api.ts";
import { query } from "../support/services.ts";
import { sharedCluster } from "../support/suite.ts";
import { createKey, createTeam } from "../support/teams.ts";
import { until } from "../support/wait.ts";

const OPERATOR_KEY = "the-operator-key";
const cluster = await sharedCluster({ LONGLINE_API_KEY: OPERATOR_KEY });
const second = await cluster.addGateway();
const keyless = await cluster.addGateway({ LONGLINE_API_KEY: "" });
const { api } = cluster;

type Data<Value = Record<string, unknown>> = { data: Value; error: string };
const statusFor = async (url: string, key: string, path = "/v2/crawl/active") =>
  (await createApi(url, key).get(path)).status;
const revoke = (keyId: string) => api.request<Data>("DELETE", `/admin/keys/${keyId}`);

describe("teams", () => {
  it("are created, listed and changed through either gateway", async () => {
    const limits = { rateLimitRpm: 5, rateLimitBurst: 2, maxRunningJobs: 3, maxConcurrentPages: 4, creditLimit: 6 };
    const made = await api.post<Data>("/admin/teams", { name: " Search ", ...limits });
    expect(made).toMatchObject({ status: 201, body: { data: { name: "Search", creditPeriod: "month", ...limits } } });

    const path = `/admin/teams/${made.body.data.id}`;
    const changes = { name: "search", creditPeriod: "day", rateLimitRpm: null };
    const changed = { ...made.body.data, ...changes };
    expect((await second.api.request<Data>("PATCH", path, changes)).body.data).toEqual(changed);
    expect((await api.request<Data>("PATCH", path, {})).body.data).toEqual(changed);
    expect((await api.get<Data>(path)).body.data).toEqual(changed);
    expect((await api.get<Data<object[]>>("/admin/teams")).body.data).toContainEqual(changed);
  });

  it("give a name to only one of many who race for it, in any case", async () => {
    const { id } = await createTeam(cluster);
    const answers = await Promise.all([
      ...["race", "RACE", "Race"].flatMap((name) => [api, second.api].map((via) => via.post("/admin/teams", { name }))),
      second.api.request("PATCH", `/admin/teams/${id}`, { name: "racE" }),
    ]);
    expect(answers.filter(({ status }) => status === 409)).toHaveLength(6);
    expect(answers.filter(({ status }) => status < 300)).toHaveLength(1);
  });

  it("each have a webhook secret, which the operator can read and no list shows", async () => {
    const team = await createTeam(cluster);
    const { data } = (await api.get<Data>(`/admin/teams/${team.id}/webhook-secret`)).body;
    expect((await createApi(second.url, team.key).get<Data>("/v1/webhooks/secret")).body.data).toEqual(data);
    expect((await api.get<Data>("/v1/webhooks/secret")).body.data).not.toEqual(data);
    expect((await api.get("/admin/teams")).text).not.toMatch(/secret/i);
  });
});

describe("bad input", () => {
  it.each([
    ["teams", {}, "name"],
    ["teams", { name: "a\u0000b" }, "name"],
    ["teams", { name: randomUUID() }, "name"],
    ["teams", { name: "a", rateLimitRpm: -1 }, "rateLimitRpm"],
    ["teams", { name: "a", maxRunningJobs: 2 ** 31 }, "maxRunningJobs"],
    ["teams", { name: "a", creditPeriod: "week" }, "creditPeriod"],
    ["teams", { name: "a", credits: 5 }, "credits"],
    ["keys", { name: " " }, "name"],
    ["keys", { name: "a", admin: "yes" }, "admin"],
    ["keys", { name: "a", teamId: "search" }, "teamId"],
  ])("to /admin/%s is a 400 that names the field: %j", async (kind, body, field) => {
    const answer = await api.post<Data>(`/admin/${kind}`, body);
    expect([answer.status, answer.body.error]).toEqual([400, expect.stringContaining(field)]);
  });

  it("that names no team or key is a 404", async () => {
    const id = randomUUID();
    const answers = await Promise.all([
      ...[`teams/${id}`, "teams/x", `teams/${id}/webhook-secret`, `keys?teamId=${id}`].map((p) =>
        api.get(`/admin/${p}`),
      ),
      api.request("PATCH", `/admin/teams/${id}`, { creditLimit: 1 }),
      api.post("/admin/keys", { name: "a", teamId: id }),
      revoke(id),
      revoke("x"),
    ]);
    expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(404));
  });
});

describe("a key", () => {
  it("is shown once and stored as a hash, and LONGLINE_API_KEY is not stored at all", async () => {
    const { id, key, keyId } = await createTeam(cluster);
    const listed = await second.api.get<Data<object[]>>(`/admin/keys?teamId=${id}`);
    const shown = { id: keyId, teamId: id, name: "test", prefix: key.slice(0, 9), admin: false, rateLimitRpm: null };
    expect(listed.body.data).toEqual([{ ...shown, createdAt: expect.any(String), revokedAt: null }]);
    const stored = JSON.stringify(await query(cluster.databaseUrl, "select * from api_keys"));
    expect(stored).toContain(hash("sha256", key));
    for (const secret of [key, OPERATOR_KEY, hash("sha256", OPERATOR_KEY)]) expect(stored).not.toContain(secret);
  });

  it("works at once on every gateway, even among a crowd of wrong ones", async () => {
    const crowd = Array.from({ length: 50 }, () =>
      statusFor(second.url, `ll_${randomBytes(32).toString("base64url")}`),
    );
    const { key } = await createTeam(cluster);
    expect(await Promise.all([cluster, second].map(({ url }) => statusFor(url, key)))).toEqual([200, 200]);
    expect(new Set(await Promise.all(crowd))).toEqual(new Set([401]));
  });

  it("joins its maker's team unless told, and administers only if made to", async () => {
    expect((await api.post<Data>("/admin/keys", { name: "a" })).body.data.teamId).toBe(FIRST_TEAM_ID);
    const team = await createTeam(cluster);
    const { key } = await createKey(cluster, { teamId: team.id, admin: true });
    expect((await createApi(second.url, key).post<Data>("/admin/keys", { name: "a" })).body.data.teamId).toBe(team.id);
    expect(await statusFor(second.url, team.key, "/admin/keys")).toBe(403);
  });

  it("keeps to its team on a keyless gateway, where any unknown key administers", async () => {
    const { key } = await createTeam(cluster);
    const keys = [key, "anything", `ll_${"a".repeat(43)}`];
    expect(await Promise.all(keys.map((one) => statusFor(keyless.url, one, "/admin/teams")))).toEqual([403, 200, 200]);
  });
});

describe("revoking a key", () => {
  it("shuts it out of every gateway, keyless ones too, and leaves the team's other keys alone", async () => {
    const { id, key, keyId } = await createTeam(cluster);
    const spare = await createKey(cluster, { teamId: id });
    for (const { url } of [cluster, second, keyless]) expect(await statusFor(url, key)).toBe(200);
    const [first, again] = await Promise.all([revoke(keyId), revoke(keyId)]);
    expect(first.body.data.revokedAt).toEqual(expect.any(String));
    expect(again.body).toEqual(first.body);

    expect(await statusFor(cluster.url, key)).toBe(401);
    for (const { url } of [second, keyless]) await until("a 401", async () => (await statusFor(url, key)) === 401);
    expect(await statusFor(second.url, spare.key)).toBe(200);
  });

  it("takes effect even if no gateway is told", async () => {
    const { key, keyId } = await createTeam(cluster);
    expect(await statusFor(second.url, key)).toBe(200);
    await query(cluster.databaseUrl, `update api_keys set revoked_at = now() where id = '${keyId}'`);
    await until("a 401", async () => (await statusFor(second.url, key)) === 401, 15_000);
  });

  it("ends its open streams and WebSockets, and no others", async () => {
    const { id, key, keyId } = await createTeam(cluster);
    const spare = await createKey(cluster, { teamId: id });
    const { urls, release } = await twoHalves(0, 1);
    const job = await createApi(cluster.url, key).startBatch(urls);
    const paths = ["/v1/events", `/v1/jobs/${job.id}/stream`];
    const streams = await Promise.all(paths.map((path) => listen(second.url + path, { "x-api-key": key })));
    const watcher = await watch(second.url + job.path, {}, [key]);
    const other = await listen(`${second.url}/v1/jobs/${job.id}/stream`, { "x-api-key": spare.key });
    await until("the catchup", () => watcher.frames.length > 0);

    await revoke(keyId);
    expect(await Promise.all(streams.map(({ ended }) => ended))).toEqual([true, true]);
    expect(await watcher.closed).toBe(3000);
    expect(watcher.frames.at(-1)).toEqual({ type: "error", error: "The API key has been revoked." });
    release();
    await other.waitFor("done");
  });
});
