import type { TestContext } from "vitest";
import type { Api } from "../support/api.ts";
import { type Behaviour, type Receiver, startReceiver } from "../support/receiver.ts";
import { anyPage, numbered, startSite } from "../support/site.ts";
import { until } from "../support/wait.ts";

export const LOOPBACK_RECEIVERS = { LONGLINE_WEBHOOK_ALLOW_NETWORKS: "127.0.0.0/8" };

interface LogEntry {
  id: string;
  batchId: string | null;
  event: string;
  pageUrl: string | null;
  status: "pending" | "delivered" | "failed";
  attempts: number;
  lastError: string | null;
}

export async function ownReceiver(test: TestContext, behaviour?: Behaviour): Promise<Receiver> {
  const receiver = await startReceiver(behaviour);
  test.onTestFinished(receiver.close);
  return receiver;
}

/** The URLs of `count` pages on a site of their own. */
export async function someUrls(count: number): Promise<string[]> {
  const site = await startSite(anyPage);
  return numbered(count).map((path) => site.url(path));
}

export async function logOf(api: Api, jobId: string, query = ""): Promise<LogEntry[]> {
  const { status, text, body } = await api.get<{ data: LogEntry[] }>(`/v1/jobs/${jobId}/deliveries${query}`);
  if (status !== 200) throw new Error(`The delivery log answered ${status}: ${text}`);
  return body.data;
}

/** Waits until a job's log has at least `count` entries and none is pending. */
export function settledLog(api: Api, jobId: string, count: number): Promise<LogEntry[]> {
  let log: LogEntry[] = [];
  return until(
    () => `${count} settled deliveries in ${JSON.stringify(log)}`,
    async () => {
      log = await logOf(api, jobId);
      return log.length >= count && log.every(({ status }) => status !== "pending") && log;
    },
  );
}

export const eventsOf = (entries: { event: string }[]) => entries.map(({ event }) => event);

export const wholeJob = (pages: number) => ["started", ...Array<string>(pages).fill("page"), "completed"];
