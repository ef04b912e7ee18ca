import { hash } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { freshHost } from "./site.ts";
import { until } from "./wait.ts";

/** One request that the server read in full. */
export interface BucketRequest {
  method: string;
  /** Decoded, and without the bucket's name. */
  key: string;
  accessKeyId: string | undefined;
  /** Null until it is answered. */
  status: number | null;
}

export interface Manifest {
  jobId: string;
  status: string;
  format: string;
  rows: number;
  outcomes: Record<string, number>;
  parts: { name: string; url: string; rows: number; bytes: number }[];
  [field: string]: unknown;
}

/** Nothing lets the request take effect. A promise holds it back, even after its sender has left. */
type Trouble =
  undefined | "hang" | { status: number; code?: string; message?: string; headers?: Record<string, string> };
type Behaviour = Trouble | ((request: BucketRequest) => Trouble | Promise<Trouble>);
export type Bucket = Awaited<ReturnType<typeof startBucket>>;

export const BUCKET_KEYS = { accessKeyId: "AKIALONGLINETEST", secretAccessKey: "not-a-real-secret/0123456789" };
/** A cluster needs this to reach the server. */
export const BUCKET_SETTINGS = { LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" };

const NAME = "lake";

/**
 * An S3 server in memory, in path style, with one bucket, `lake`. It checks the access key's id and the body's hash,
 * but no signature: test/destinations/seaweedfs.long.ts does.
 */
export async function startBucket({ host = freshHost() } = {}) {
  const objects = new Map<string, Buffer>();
  const requests: BucketRequest[] = [];
  const accessKeyIds = new Set([BUCKET_KEYS.accessKeyId]);
  let behaviour: Behaviour;

  async function serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    // A sender that is killed leaves half a body, which S3 does not store.
    const body = await buffer(incoming).catch(() => null);
    if (body === null) return;
    const { method = "", url = "", headers } = incoming;
    const [, bucket, ...segments] = url.split("/").map(decodeURIComponent);
    const accessKeyId = /Credential=([^/]+)\//.exec(headers.authorization ?? "")?.[1];
    const request: BucketRequest = { method, key: segments.join("/"), accessKeyId, status: null };
    requests.push(request);

    function problem(): Trouble {
      if (!accessKeyIds.has(accessKeyId ?? "")) return { status: 403, code: "InvalidAccessKeyId" };
      if (bucket !== NAME) return { status: 404, code: "NoSuchBucket" };
      if (method === "PUT" && !headers["content-length"]) return { status: 411, code: "MissingContentLength" };
      if (headers["x-amz-content-sha256"] !== hash("sha256", body ?? "")) return { status: 400, code: "BadDigest" };
      const isRead = method === "GET" || method === "HEAD";
      return isRead && !objects.has(request.key) ? { status: 404, code: "NoSuchKey" } : undefined;
    }
    const trouble = (typeof behaviour === "function" ? await behaviour(request) : behaviour) ?? problem();
    if (trouble === "hang") return;
    request.status = trouble?.status ?? (method === "DELETE" ? 204 : 200);
    response.writeHead(request.status, trouble?.headers);
    if (trouble) {
      const { code = "InternalError", message = "The request failed." } = trouble;
      return void response.end(`<?xml version="1.0"?><Error><Code>${code}</Code><Message>${message}</Message></Error>`);
    }
    if (method === "PUT") objects.set(request.key, body);
    if (method === "DELETE") objects.delete(request.key);
    response.end(method === "GET" ? objects.get(request.key) : undefined);
  }

  const server = createServer(serve);
  // Longer than any test, so a sender never races the server for an idle connection.
  server.keepAliveTimeout = 600_000;
  await once(server.listen(0, host), "listening");
  const { port } = server.address() as AddressInfo;
  const endpoint = `http://${host}:${port}`;

  /** The files right under a prefix, by name, in order. */
  function files(prefix: string): Map<string, Buffer> {
    const under = [...objects].flatMap(([key, data]) =>
      key.startsWith(`${prefix}/`) ? [[key.slice(prefix.length + 1), data] as const] : [],
    );
    return new Map(under.filter(([name]) => !name.includes("/")).sort(([one], [other]) => (one < other ? -1 : 1)));
  }

  function manifest(prefix: string): Manifest | undefined {
    const data = objects.get(`${prefix}/_manifest.json`);
    return data && JSON.parse(data.toString());
  }

  async function down(): Promise<void> {
    if (!server.listening) return;
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  }

  return {
    ...{ host, port, endpoint, objects, requests, accessKeyIds, files, manifest },
    /** A job's `destination` option. */
    destination: (prefix: string, format: "parquet" | "jsonl" = "parquet") => ({
      ...{ url: `s3://${NAME}/${prefix}`, format, endpoint },
      ...BUCKET_KEYS,
    }),
    waitForManifest: (prefix: string, timeoutMs?: number) =>
      until(`the manifest under ${prefix}`, () => manifest(prefix), timeoutMs),
    /** The rows of every JSON Lines file under a prefix, as a glob would find them. */
    rows: (prefix: string): Record<string, unknown>[] =>
      [...files(prefix)]
        .filter(([name]) => name.endsWith(".jsonl"))
        .flatMap(([, data]) => data.toString().split("\n").slice(0, -1))
        .map((line) => JSON.parse(line)),
    /** Applies to requests that arrive from now on. With no argument, the server works again. */
    misbehave(next?: Behaviour): void {
      behaviour = next;
    },
    /** Drops its connections and refuses new ones, until `up`. */
    down,
    async up(): Promise<void> {
      if (!server.listening) await once(server.listen(port, host), "listening");
    },
    close: down,
  };
}
