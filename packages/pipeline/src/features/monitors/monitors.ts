import { randomUUID } from "node:crypto";
import {
  type Check,
  type CheckPage,
  LonglineError,
  type Monitor,
  type MonitorTarget,
  NO_MODEL,
  type ShownWebhook,
  type Webhook,
} from "@longline/core";
import type { CheckPageQuery, CheckQuery, MonitorFields, MonitorSecrets } from "@longline/store";
import { targetOf } from "../../jobs/submit.ts";
import type { Caller } from "../../jobs/types.ts";
import { createValidator } from "../../jobs/validator.ts";
import { isUuid } from "../../runtime/ids.ts";
import type { Runtime } from "../../runtime/runtime.ts";
import { OUTBOX_CHANNEL, stopWithParts, TASKS_CHANNEL } from "../../runtime/wake.ts";
import type { SearchProvider } from "../search/provider.ts";
import { withOldRules } from "./keep-rules.ts";
import { type Omitted, withTargetSecrets, withWebhookSecrets } from "./keep-secrets.ts";
import { checkSchedule, nextRunOf } from "./schedule.ts";
import { type GivenTarget, idsFor } from "./target-ids.ts";

type WithoutId<Target> = Target extends unknown ? Omit<Target, "id"> : never;

export interface TargetInput {
  target: WithoutId<MonitorTarget>;
  shown: GivenTarget;
  omitted: Omitted;
}

export interface MonitorInput extends Pick<Monitor, "name" | "status" | "schedule" | "retentionDays" | "goal"> {
  targets: TargetInput[];
  webhook: { webhook: Webhook; shown: ShownWebhook; omitted: Omitted } | null;
  /** When absent, a goal turns it on if there is a model. */
  judgeEnabled?: boolean | undefined;
}

/** A schedule's time zone may be changed without its cron expression. */
export type MonitorChanges = Partial<Omit<MonitorInput, "schedule"> & { schedule: Partial<Monitor["schedule"]> }>;

/** Each throws `not_found` for a malformed id and another team's monitor alike. */
export interface Monitors {
  create(input: MonitorInput, caller: Caller): Promise<Monitor>;
  list(teamId: string, range: { offset: number; limit: number }): Promise<Monitor[]>;
  find(teamId: string, id: string): Promise<Monitor>;
  update(id: string, changes: MonitorChanges, caller: Caller): Promise<Monitor>;
  remove(teamId: string, id: string): Promise<void>;
  /** Throws `conflict` while a check runs. */
  run(id: string, caller: Caller): Promise<Check>;
  checks(monitor: Monitor, query: CheckQuery): Promise<Check[]>;
  check(monitor: Pick<Monitor, "id">, id: string): Promise<Check>;
  pages(check: Check, query: CheckPageQuery): Promise<CheckPage[]>;
}

async function found<Value>(what: string, id: string, read: () => Promise<Value | undefined>): Promise<Value> {
  const value = isUuid(id) ? await read() : undefined;
  if (value === undefined) throw new LonglineError("not_found", `There is no ${what} with this id.`);
  return value;
}

export function createMonitors(runtime: Runtime<"jobs" | "monitors">, provider: SearchProvider): Monitors {
  const { store, queue, settings } = runtime;
  const validate = createValidator(runtime);

  async function validateChanges({ targets = [], webhook }: MonitorChanges, caller: Caller): Promise<void> {
    validate.webhook(webhook?.webhook);
    for (const { target } of targets) {
      if (target.type === "search") provider.assertSet("A search target");
      else
        for (const url of target.type === "crawl" ? [target.url] : target.urls)
          await validate.target(targetOf(url), caller);
    }
  }

  function judges({ goal, judgeEnabled }: MonitorChanges, old: Monitor | undefined, { warn }: Caller): boolean {
    const hasGoal = Boolean(goal === undefined ? old?.goal : goal);
    if (judgeEnabled && !hasGoal) throw new LonglineError("invalid_request", "judgeEnabled: needs a goal to judge by");
    if (judgeEnabled && !settings.llmProvider)
      throw new LonglineError("not_implemented", `judgeEnabled needs a model. ${NO_MODEL}`);
    if (judgeEnabled !== undefined || !hasGoal) return judgeEnabled ?? false;
    if (goal === undefined) return old?.judgeEnabled ?? false;
    if (!settings.llmProvider) warn?.(`The goal is kept, but no change is judged by it without a model. ${NO_MODEL}`);
    return settings.llmProvider !== undefined;
  }

  function fieldsOf(
    changes: MonitorChanges,
    old: Monitor | undefined,
    caller: Caller,
    secrets: MonitorSecrets = {},
  ): Partial<MonitorFields> {
    const { name, retentionDays, goal, targets, webhook, status = old?.status } = changes;
    const { cron = "", text } = (changes.schedule?.cron ? changes.schedule : old?.schedule) ?? {};
    const schedule = { cron, text, timezone: changes.schedule?.timezone ?? old?.schedule.timezone ?? "UTC" };
    if (changes.schedule) checkSchedule(schedule, settings.monitorMinIntervalSeconds);
    const isRescheduled = changes.schedule !== undefined || status !== old?.status;

    const ids = idsFor(targets?.map(({ shown }) => shown) ?? [], old?.shownTargets ?? []);
    const withId = <Target>(target: Target, index: number) => ({ ...target, id: ids[index] as string });
    return {
      ...{ name, retentionDays, goal, status, schedule, judgeEnabled: judges(changes, old, caller) },
      ...(isRescheduled && { nextRunAt: status === "active" ? nextRunOf(schedule, new Date()) : null }),
      targets: targets?.map(({ target, shown, omitted }, index) => {
        const before = secrets.targets?.find(({ id }) => id === shown.id);
        const given = withOldRules(
          withId(target, index),
          secrets.targets?.find(({ id }) => id === ids[index]),
          shown,
        );
        return before ? withTargetSecrets(given, before, omitted, caller.warn) : given;
      }),
      shownTargets: targets?.map(({ shown }, index) => withId(shown, index)),
      ...(webhook !== undefined && {
        webhook: webhook && withWebhookSecrets(webhook.webhook, secrets.webhook, webhook.omitted),
        shownWebhook: webhook?.shown ?? null,
      }),
    };
  }

  /** An idle courier looks only once a minute, and could miss a check that is due sooner. */
  function withCouriersWoken(monitor: Monitor): Monitor {
    queue.signals.send(OUTBOX_CHANNEL);
    return monitor;
  }

  const check: Monitors["check"] = (monitor, id) =>
    found("check", id, async () => (await store.monitors.readChecks(monitor.id, { id, offset: 0, limit: 1 }))[0]);

  return {
    check,
    list: store.monitors.listMonitors,
    find: (teamId, id) => found("monitor", id, () => store.monitors.readMonitor(teamId, id)),
    checks: (monitor, query) => store.monitors.readChecks(monitor.id, query),
    pages: ({ id }, query) => store.monitors.readCheckPages(id, query),

    async create(input, caller) {
      const { teamId, keyId, idempotency } = caller;
      const fields = fieldsOf(input, undefined, caller) as MonitorFields;
      await validateChanges(input, caller);
      return withCouriersWoken(
        await store.monitors.createMonitor({ ...fields, id: randomUUID(), teamId, keyId, idempotency }),
      );
    },

    async update(id, changes, caller) {
      await validateChanges(changes, caller);
      const change = (old: Monitor, secrets: MonitorSecrets) => fieldsOf(changes, old, caller, secrets);
      return withCouriersWoken(
        await found("monitor", id, () => store.monitors.updateMonitor(caller.teamId, id, change)),
      );
    },

    async remove(teamId, id) {
      for (const checkId of await found("monitor", id, () => store.monitors.deleteMonitor(teamId, id)))
        await stopWithParts(runtime, checkId);
    },

    async run(id, { teamId, idempotency }) {
      const checkId = await found("monitor", id, () => store.monitors.runMonitor(teamId, id, idempotency));
      queue.signals.send(TASKS_CHANNEL);
      queue.signals.send(OUTBOX_CHANNEL);
      return check({ id }, checkId);
    },
  };
}

/** Starts the checks that are due. One monitor's trouble holds up no other. */
export async function startDueChecks(
  { store, queue, logFailure }: Runtime<"monitors">,
  stopping: AbortSignal,
): Promise<void> {
  for (const id of await store.monitors.dueMonitors()) {
    if (stopping.aborted) return;
    await store.monitors
      .startDueCheck(id, nextRunOf)
      .catch((error: unknown) => logFailure("starting a monitor's check", error));
    queue.signals.send(TASKS_CHANNEL);
  }
}
