import { globSync } from "node:fs";
import { SETTING_NAMES } from "@longline/core";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { LIMITS } from "../../apps/gateway/src/input/limits.ts";
import { ROOT, read } from "../support/tools.ts";

const FILES = [
  ...globSync(["k8s/**/*.yaml", "infra/**/*.{yml,conf,js}"], { cwd: ROOT }),
  ...["infra/Dockerfile", "docker-compose.yml", ".env.example", "docs/deployment.md"],
];

describe("the deployment files", () => {
  it("name only settings that exist", () => {
    const named = FILES.flatMap((file) => (read(file).match(/LONGLINE_\w+/g) ?? []).map((name) => ({ file, name })));
    expect(named).toContainEqual({ file: "k8s/base/gateway.yaml", name: "LONGLINE_METRICS_PORT" });
    expect(named.filter(({ name }) => !SETTING_NAMES.includes(name))).toEqual([]);
  });

  it.each(["infra/nginx/longline.conf", "k8s/base/ingress.yaml"])("let the largest upload through %s", (file) => {
    const megabytes = Number(/body[-_]size:? (\d+)m/.exec(read(file))?.[1]);
    expect(megabytes * 2 ** 20).toBeGreaterThan(LIMITS.uploadBytes + LIMITS.bodyBytes);
  });

  it("have SearXNG answer in JSON, with no limiter, and sign nothing with its public key", () => {
    expect(parse(read("infra/searxng/settings.yml"))).toMatchObject({
      use_default_settings: true,
      search: { formats: expect.arrayContaining(["json"]) },
      server: { limiter: false, public_instance: false, image_proxy: false },
    });
  });

  it("build on the Node that the tests run on", () => {
    const { node } = JSON.parse(read("package.json")).dependencies;
    expect(read("infra/Dockerfile")).toContain(`NODE_IMAGE=node:${node}-`);
  });
});
