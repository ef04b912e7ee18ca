import { existsSync } from "node:fs";
import { cp, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseSettings } from "@longline/core";
import { afterAll, describe, expect, it } from "vitest";
import { parse } from "yaml";
import { ROOT, read, run, unpackDebian } from "../support/tools.ts";

const SECRETS = ["LONGLINE_API_KEY", "LONGLINE_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD", "GRAFANA_PASSWORD"];
const ROLES = ["gateway", "fetcher", "renderer", "courier"];
const LIBRARIES =
  `attr certifi chardet charset-normalizer distro distutils docker dockerpty docopt dotenv idna jsonschema
  packaging pkg-resources pyrsistent requests six texttable urllib3 websocket yaml`.split(/\s+/);

const tools = await unpackDebian("docker-compose", ...LIBRARIES.map((name) => `python3-${name}`));
const cwd = await mkdtemp(join(tmpdir(), "longline-compose-"));
afterAll(() => rm(cwd, { recursive: true }));
await cp(join(ROOT, "docker-compose.yml"), join(cwd, "docker-compose.yml"));

/** Runs `config`, which needs no engine, with these secrets filled into a copy of .env.example. */
async function config(secrets: string[], args: string[] = [], moreSettings = "") {
  const filled = read(".env.example").replace(/^(\w+)=$/gm, (line, name) =>
    secrets.includes(name) ? line + name.toLowerCase().padEnd(32, "0") : line,
  );
  await writeFile(join(cwd, ".env"), `${filled}LONGLINE_DOMAIN_RPS=2\n${moreSettings}`);
  const env = { PATH: "/usr/bin", HOME: cwd, PYTHONPATH: join(tools, "usr/lib/python3/dist-packages") };
  const command = ["--profile", "monitoring", "--profile", "search", "config", ...args];
  // -S hides the installed Python packages, so that a library missing from the list fails on every machine.
  return run("/usr/bin/python3", ["-S", join(tools, "usr/bin/docker-compose"), ...command], { cwd, env });
}

const { services } = parse((await config(SECRETS)).stdout);
const all = Object.entries<{ ports?: unknown[]; volumes?: string[] }>(services);

describe("docker-compose.yml", () => {
  it("is valid", async () => {
    expect(await config(SECRETS, ["-q"])).toEqual({ stdout: "", stderr: "" });
  });

  it.each(SECRETS)("is refused without %s", async (missing) => {
    const others = SECRETS.filter((name) => name !== missing);
    await expect(config(others, ["-q"])).rejects.toMatchObject({ stderr: expect.stringContaining(missing) });
  });

  it.each(ROLES)("gives the %s valid settings, with the secret key and those of .env", (role) => {
    const { command, environment } = services[role];
    expect(command).toEqual([role]);
    expect(parseSettings(environment)).toMatchObject({
      secretKey: "longline_secret_key".padEnd(32, "0"),
      domainRps: 2,
    });
  });

  it.each([
    ["Search", { searxngUrl: "http://searxng:8080" }],
    ["A hosted model", { llmProvider: "anthropic", llmApiKey: "your-key" }],
    ["Or a model", { llmProvider: "openai-compatible", llmBaseUrl: "http://host.docker.internal:11434/v1" }],
  ])("gives every role the settings under “%s” in .env.example, and none unasked", async (heading, expected) => {
    const paragraphs = read(".env.example").split("\n\n");
    const lines = paragraphs.find((text) => text.startsWith(`# ${heading}`))?.match(/(?<=^# )\w+=.*/gm) ?? [];
    const configured = parse((await config(SECRETS, [], lines.join("\n"))).stdout).services;
    for (const role of ROLES) {
      expect(parseSettings(configured[role].environment)).toMatchObject(expected);
      expect(parseSettings(services[role].environment)).not.toMatchObject(expected);
    }
  });

  it("runs a pinned SearXNG only in the search profile, with none of Longline's secrets", () => {
    expect(services.searxng.profiles).toEqual(["search"]);
    expect(services.searxng.image).toMatch(/^searxng\/searxng:\d{4}\.\d+\.\d+-[\da-f]+$/);
    expect(services.searxng.environment).toEqual({ FORCE_OWNERSHIP: "false" });
  });

  it("publishes only the API and Grafana, on loopback, and no metrics", () => {
    expect(all.flatMap(([name, { ports = [] }]) => ports.map((port) => [name, port]))).toEqual([
      ["gateway", "127.0.0.1:3002:3002/tcp"],
      ["grafana", "127.0.0.1:3000:3000/tcp"],
    ]);
    expect(services.gateway.environment.LONGLINE_METRICS_PORT).toBe("9464");
  });

  it("mounts only files that exist", () => {
    const mounted = all.flatMap(([, { volumes = [] }]) => volumes).filter((volume) => volume.startsWith(cwd));
    const paths = mounted.map((volume) => volume.slice(cwd.length).replace(/:.*/, ""));
    expect(paths).toHaveLength(5);
    expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });

  it("has Prometheus scrape each role where it serves metrics", () => {
    const jobs = parse(read("infra/prometheus/prometheus.yml")).scrape_configs;
    expect(jobs.flatMap((job) => job.dns_sd_configs)).toMatchObject(
      ROLES.map((role) => {
        const { LONGLINE_METRICS_PORT, PORT } = services[role].environment;
        return { names: [role], port: Number(LONGLINE_METRICS_PORT ?? PORT) };
      }),
    );
  });
});
