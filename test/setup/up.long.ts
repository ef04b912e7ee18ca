import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterEach, describe, expect, it, onTestFinished } from "vitest";
import { createServices, query } from "../support/services.ts";
import { anyPage, closeSites, freshHost, gate, page, startSite } from "../support/site.ts";
import { until } from "../support/wait.ts";
import { allEnded, call, killAll, longline, processTree, scratchDir, start, survivors } from "./harness.ts";

afterEach(closeSites);

const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));
const othersMayUse = (path: string) => (statSync(path).mode & 0o077) !== 0;

async function crawlOnePage(url: string): Promise<string> {
  const site = await startSite(anyPage);
  const { id } = await call(`${url}/v2/crawl`, { url: site.url() });
  await until("the crawl", async () => (await call(`${url}/v2/crawl/${id}`)).status === "completed");
  return id;
}

describe("longline up", () => {
  it("under npm start, finishes a scrape in flight on Ctrl-C and leaves nothing running", async () => {
    const dataDir = join(scratchDir(), `it's a "long", odd $name ${"x".repeat(120)}`, "données");
    const npm = start("npm", ["start", "--ignore-scripts", "--no-update-notifier"], { LONGLINE_DATA_DIR: dataDir });
    const url = await npm.url();
    const processes = await processTree(npm.pid);
    const { socketDir } = readJson(join(dataDir, "postgres-run.json"));
    const held = gate();
    const site = await startSite({ "/": held.hold(page("Late")) });
    const scraping = call(`${url}/v2/scrape`, { url: site.url() });
    await held.reached;

    process.kill(-npm.pid, "SIGINT");
    await npm.waitFor(/"msg":"stopping"/);
    held.release();

    expect((await scraping).data.markdown).toContain("Late");
    await npm.ended;
    expect(await survivors(processes)).toEqual([]);
    expect(existsSync(socketDir)).toBe(false);
    expect(readdirSync(dataDir).sort()).toEqual(["postgres", "secret-key"]);
  });

  it("keeps its data and its secret key through SIGHUP and any kill -9, and spares a reused pid", async () => {
    const dataDir = scratchDir();
    const up = () => longline(["up"], { LONGLINE_DATA_DIR: dataDir });
    let stack = up();
    const id = await crawlOnePage(await stack.url());
    const secretKey = readFileSync(join(dataDir, "secret-key"), "utf8");
    async function restart() {
      stack = up();
      expect(await call(`${await stack.url()}/v2/crawl/${id}`)).toMatchObject({ status: "completed", completed: 1 });
    }

    // The shells that would stop the servers are killed too, so only the next start can stop them.
    const orphans = await processTree(stack.pid);
    await killAll(orphans.filter(({ command }) => command.startsWith("/bin/sh")));
    await stack.stop("SIGKILL");
    expect(await survivors(orphans)).not.toEqual([]);
    await restart();
    await allEnded(orphans);

    await killAll(await processTree(stack.pid));
    const bystander = start("sleep", ["600"]);
    const [lockNote = ""] = readdirSync(join(dataDir, "lock"));
    for (const name of ["postgres-run.json", "redis-run.json", `lock/${lockNote}`, "postgres/postmaster.pid"]) {
      const path = join(dataDir, name);
      writeFileSync(path, readFileSync(path, "utf8").replace(/^\d+|(?<="pid":)\d+/, String(bystander.pid)));
    }
    await restart();
    expect(await processTree(bystander.pid)).toHaveLength(1);

    const guarded = await processTree(stack.pid);
    await stack.stop("SIGKILL");
    await allEnded(guarded);
    await restart();

    const last = await processTree(stack.pid);
    expect((await stack.stop("SIGHUP")).code).toBe(0);
    expect(await survivors(last)).toEqual([]);
    expect(readFileSync(join(dataDir, "secret-key"), "utf8")).toBe(secretKey);
  }, 120_000);

  it("runs beside a stack on another folder, refuses a second on its own, and keeps other users out", async () => {
    const [dataDir, otherDir] = [join(scratchDir(), "data"), scratchDir()];
    const defaultPort = { HOST: freshHost(), PORT: "" };
    const first = longline(["up"], { ...defaultPort, LONGLINE_DATA_DIR: dataDir });
    expect(await first.url()).toBe(`http://${defaultPort.HOST}:3002`);

    const second = longline(["up"], { ...defaultPort, LONGLINE_DATA_DIR: otherDir, LONGLINE_API_KEY: "hush-hush" });
    expect(await longline(["up"], { LONGLINE_DATA_DIR: dataDir }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`already running on ${dataDir} (process ${first.pid}`),
    });
    const secondUrl = await second.url();
    expect(second.written.stdout).toContain("Port 3002 is in use");
    expect(second.written.stdout).toContain(`curl ${secondUrl}/v2/scrape -H "Authorization: Bearer $LONGLINE_API_KEY"`);
    expect(second.written.stdout + second.written.stderr).not.toContain("hush-hush");
    const id = await crawlOnePage(await first.url());
    const elsewhere = await call(`${secondUrl}/v2/crawl/${id}`, undefined, { authorization: "Bearer hush-hush" });
    expect(elsewhere.code).toBe("NOT_FOUND");

    const socketDirs = ["postgres", "redis"].map((name) => readJson(join(dataDir, `${name}-run.json`)).socketDir);
    const contents = [...readdirSync(dataDir), "postgres/longline-password"].map((name) => join(dataDir, name));
    expect([dataDir, ...contents, ...socketDirs].filter(othersMayUse)).toEqual([]);
    expect((await processTree(first.pid)).filter(({ command }) => /[\da-f]{64}/.test(command))).toEqual([]);

    const site = await startSite(anyPage);
    const byFolder = longline(["scrape", site.url()], { LONGLINE_DATA_DIR: dataDir });
    const unusedDir = join(scratchDir(), "unused");
    const byPort = longline(["scrape", site.url()], { ...defaultPort, LONGLINE_DATA_DIR: unusedDir });
    for (const client of [byFolder, byPort]) expect(await client.ended).toMatchObject({ code: 0, stderr: "" });
    expect([join(dataDir, "runs"), unusedDir].filter(existsSync)).toEqual([]);
  });

  it("embeds only the server that has no URL, and names a chosen port that is busy", async () => {
    const services = await createServices();
    onTestFinished(services.close);
    const host = freshHost();
    const taken = createServer().listen(4000, host);
    onTestFinished(() => void taken.close());
    await once(taken, "listening");
    const dataDir = scratchDir();

    const env = { LONGLINE_DATA_DIR: dataDir, DATABASE_URL: services.databaseUrl, HOST: host, PORT: "4000" };
    const { code, stderr } = await longline(["up"], env).ended;

    expect({ code, stderr }).toEqual({ code: 1, stderr: `Port 4000 on ${host} is in use. Set PORT to another.\n` });
    expect(await query(services.databaseUrl, "SELECT 1 FROM pg_stat_user_tables")).not.toEqual([]);
    expect(readdirSync(dataDir)).toEqual(["secret-key"]);
  });
});

describe("a role that runs alone", () => {
  it("serves its probes, and stops on SIGTERM", async () => {
    const services = await createServices();
    onTestFinished(services.close);
    const env = { DATABASE_URL: services.databaseUrl, REDIS_URL: services.redisUrl };
    expect((await longline(["migrate"], { DATABASE_URL: services.databaseUrl }).ended).code).toBe(0);
    const fetcher = longline(["fetcher"], env);
    const url = await fetcher.waitFor(/"url":"([^"]+)","msg":"serving probes"/);

    expect(await call(`${url}/healthz`)).toEqual({ status: "ok", service: "longline" });
    expect((await fetch(`${url}/readyz`)).status).toBe(200);
    expect(await (await fetch(`${url}/metrics`)).text()).toContain("longline_");
    expect((await fetch(`${url}/v2/scrape`)).status).toBe(404);
    expect(await fetcher.stop()).toMatchObject({ code: 0, stdout: "" });
  });
});
