import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { BlockList } from "node:net";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { parseSettings, SETTING_NAMES } from "@longline/core";
import { describe, expect, it } from "vitest";
import { parseAllDocuments } from "yaml";
import { ROOT, run } from "../support/tools.ts";
import { unknownKeys, validate } from "./schemas.ts";

async function render(folder: string) {
  const { stdout } = await run("kubectl", ["kustomize", folder], { cwd: ROOT });
  return parseAllDocuments(stdout).map((document) => document.toJS());
}

async function renderWith(overlay: string, components: string[]) {
  const folder = await mkdtemp(join(tmpdir(), "longline-overlay-"));
  const from = (path: string) => relative(folder, join(ROOT, "k8s", path));
  const kustomization = {
    namespace: "longline",
    resources: [from(`overlays/${overlay}`)],
    components: components.map((name) => from(`components/${name}`)),
  };
  await writeFile(join(folder, "kustomization.yaml"), JSON.stringify(kustomization));
  return render(folder).finally(() => rm(folder, { recursive: true }));
}

const OVERLAYS = {
  bundled: await render("k8s/overlays/bundled"),
  managed: await render("k8s/overlays/managed"),
  extended: await renderWith("bundled", ["search", "local-model"]),
};
const ofKind = (manifests, ...kinds: string[]) => manifests.filter(({ kind }) => kinds.includes(kind));
const selects = (selector, workload) =>
  Object.entries(selector).every(([name, value]) => workload.spec.template.metadata.labels[name] === value);

describe.each(Object.entries(OVERLAYS))("the %s overlay", (_name, manifests) => {
  const roles = ofKind(manifests, "Deployment");
  const workloads = ofKind(manifests, "Deployment", "StatefulSet");
  const [configMap] = ofKind(manifests, "ConfigMap");
  const named = (kind: string, name: string) => ofKind(manifests, kind).find(({ metadata }) => metadata.name === name);

  it("fits the schemas, with no unknown key", async () => {
    for (const manifest of manifests) await validate(manifest);
    expect(await unknownKeys(manifests)).toBe("");
  });

  it("runs each role with valid settings and time to drain, and the browser's image only for the renderer", () => {
    const containers = roles.map(({ spec }) => spec.template.spec.containers[0]);
    expect(containers.map(({ args }) => args[0])).toEqual(["courier", "fetcher", "gateway", "renderer"]);
    for (const [index, { args, image, env, envFrom, lifecycle }] of containers.entries()) {
      const environment = { ...configMap.data, ...Object.fromEntries(env.map(({ name, value }) => [name, value])) };
      expect(SETTING_NAMES).toEqual(expect.arrayContaining(Object.keys(environment)));
      expect(envFrom).toContainEqual({ configMapRef: { name: configMap.metadata.name } });
      const needed = parseSettings(environment).shutdownSeconds + Number(lifecycle?.preStop.exec.command[1] ?? 0);
      expect(roles[index].spec.template.spec.terminationGracePeriodSeconds).toBeGreaterThan(needed);
      expect(image.includes("renderer")).toBe(args[0] === "renderer");
    }
  });

  it("holds no secret, and gives every role the same secret key by reference", () => {
    expect(ofKind(manifests, "Secret")).toEqual([]);
    const name = "LONGLINE_SECRET_KEY";
    const reference = { name, valueFrom: { secretKeyRef: { name: "longline", key: name } } };
    for (const { spec } of roles) expect(spec.template.spec.containers[0].env).toContainEqual(reference);
  });

  it("restricts, probes and sizes every pod", () => {
    for (const { spec } of workloads) {
      expect(spec.template.spec).toMatchObject({
        automountServiceAccountToken: false,
        enableServiceLinks: false,
        securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
        containers: [
          {
            securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } },
            readinessProbe: expect.anything(),
            resources: { requests: { cpu: expect.anything() }, limits: { memory: expect.anything() } },
          },
        ],
      });
    }
  });

  it("gives each role one disruption budget, and each Service pods with its port", () => {
    const budgets = ofKind(manifests, "PodDisruptionBudget");
    for (const role of roles)
      expect(budgets.filter(({ spec }) => selects(spec.selector.matchLabels, role))).toHaveLength(1);
    for (const { spec } of ofKind(manifests, "Service")) {
      const behind = workloads.filter((workload) => selects(spec.selector, workload));
      expect(behind).not.toEqual([]);
      for (const workload of behind) {
        expect(workload.spec.template.spec.containers[0].ports.map(({ name }) => name)).toContain(spec.ports[0].name);
      }
    }
  });

  it("keeps metrics off the port behind the Ingress", () => {
    const [gateway] = named("Deployment", "longline-gateway").spec.template.spec.containers;
    expect(gateway.env).toContainEqual({ name: "LONGLINE_METRICS_PORT", value: "9464" });
    expect(gateway.ports).toContainEqual({ name: "http", containerPort: 3002 });
    expect(named("Service", "longline-gateway").spec.ports).toMatchObject([{ targetPort: "http" }]);
  });

  it("lets no pod out to a private range", () => {
    const rules = ofKind(manifests, "NetworkPolicy").flatMap(({ spec }) => spec.egress ?? []);
    const blocks = rules.flatMap(({ to }) => to).flatMap(({ ipBlock }) => ipBlock ?? []);
    const family = (address: string) => (address.includes(":") ? "ipv6" : "ipv4");
    const within = (address: string, cidr: string) => {
      const [network, bits] = cidr.split("/");
      const list = new BlockList();
      list.addSubnet(network, Number(bits), family(network));
      return list.check(address, family(address));
    };
    const isOpen = (address: string) =>
      blocks.some(({ cidr, except = [] }) => within(address, cidr) && !except.some((range) => within(address, range)));
    const addresses = ["10.1.2.3", "172.31.0.1", "192.168.0.1", "169.254.1.1", "100.64.0.1", "fd00::1", "fe80::1"];
    expect([...addresses, "203.0.113.1"].filter(isOpen)).toEqual(["203.0.113.1"]);
    expect(named("NetworkPolicy", "longline-default").spec.policyTypes).toEqual(["Ingress", "Egress"]);
  });
});

describe("search, models and destinations", () => {
  const covers = ({ matchLabels = {}, matchExpressions = [] }, role) =>
    selects(matchLabels, role) &&
    matchExpressions.every(({ key, values }) => values.includes(role.spec.template.metadata.labels[key]));

  /** The roles that some policy lets out to such a peer, on this port. */
  const rolesReaching = (manifests, isPeer, wanted: number) =>
    ofKind(manifests, "Deployment")
      .filter((role) =>
        ofKind(manifests, "NetworkPolicy")
          .flatMap(({ spec }) => (covers(spec.podSelector, role) && spec.egress) || [])
          .some(({ to, ports }) => to.some(isPeer) && ports.some(({ port = wanted }) => port === wanted)),
      )
      .map(({ spec }) => spec.template.spec.containers[0].args[0]);
  const inNamespace = (name: string) => (peer) =>
    peer.namespaceSelector?.matchLabels["kubernetes.io/metadata.name"] === name;

  it("lets gateways and fetchers reach the SearXNG that the settings name, only with the component", () => {
    const { hostname, port } = new URL(ofKind(OVERLAYS.extended, "ConfigMap")[0].data.LONGLINE_SEARXNG_URL);
    const isSearxng = inNamespace(hostname.split(".")[1]);
    expect(rolesReaching(OVERLAYS.extended, isSearxng, Number(port))).toEqual(["fetcher", "gateway"]);
    expect(rolesReaching(OVERLAYS.bundled, isSearxng, Number(port))).toEqual([]);
  });

  it("lets fetchers reach a hosted model, and one in the cluster only with the component", () => {
    expect(rolesReaching(OVERLAYS.bundled, (peer) => peer.ipBlock?.cidr === "0.0.0.0/0", 443)).toContain("fetcher");
    expect(rolesReaching(OVERLAYS.extended, inNamespace("models"), 11434)).toEqual(["fetcher"]);
    expect(rolesReaching(OVERLAYS.bundled, inNamespace("models"), 11434)).toEqual([]);
  });

  it("lets gateways and couriers reach a public bucket, on any port", () => {
    const roles = rolesReaching(OVERLAYS.bundled, (peer) => peer.ipBlock?.cidr === "0.0.0.0/0", 9000);
    expect(roles).toEqual(expect.arrayContaining(["courier", "gateway"]));
  });

  it("gives every role the whole Secret, which holds the model's key", () => {
    for (const { spec } of ofKind(OVERLAYS.extended, "Deployment")) {
      expect(spec.template.spec.containers[0].envFrom).toContainEqual({ secretRef: { name: "longline" } });
    }
  });
});

describe("autoscaling", () => {
  it("always leaves a fetcher, since model calls and searches are not among the wake-ups that it counts", () => {
    expect(ofKind(OVERLAYS.managed, "ScaledObject")[0].spec).toMatchObject({
      scaleTargetRef: { name: "longline-fetcher" },
      minReplicaCount: 1,
    });
  });

  it("follows each engine's runnable wake-ups, and is not undone by a replica count", () => {
    const scalers = ofKind(OVERLAYS.managed, "ScaledObject");
    expect(scalers.map(({ spec }) => [spec.scaleTargetRef.name, spec.triggers[0].metadata.query])).toEqual([
      ["longline-fetcher", 'max(longline_runnable_turns{engine="http",namespace="longline"})'],
      ["longline-renderer", 'max(longline_runnable_turns{engine="browser",namespace="longline"})'],
    ]);
    const fixed = ofKind(OVERLAYS.managed, "Deployment").filter(({ spec }) => "replicas" in spec);
    expect(fixed.map(({ metadata }) => metadata.name)).toEqual(["longline-courier"]);
  });
});

describe("the check itself", () => {
  const spoil = (kind: string, from: string, to: string) =>
    JSON.parse(JSON.stringify(ofKind(OVERLAYS.managed, kind)[0]).replace(from, to));

  it("catches a wrong type", async () => {
    await expect(validate(spoil("Deployment", '"replicas":2', '"replicas":"2"'))).rejects.toThrow("replicas");
  });

  it("catches a misspelt key at any depth, in custom resources too", async () => {
    const complaints = await unknownKeys([
      spoil("Deployment", "readOnlyRootFilesystem", "readOnlyRootFileSystem"),
      spoil("ScaledObject", "maxReplicaCount", "maxReplicas"),
      spoil("ServiceMonitor", "targetLabel", "targetLable"),
    ]);
    for (const key of ["readOnlyRootFileSystem", "maxReplicas", "targetLable"]) expect(complaints).toContain(key);
  });
});
