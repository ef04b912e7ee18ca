import { and, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { destinations } from "../destinations/schema.ts";
import { monitors } from "../monitors/schema.ts";
import { subscriptions } from "../outbox/schema.ts";
import { teams } from "./schema.ts";

const MONITOR_SECRETS = { id: monitors.id, targets: monitors.targets, webhook: monitors.webhook };

/**
 * Encrypts the secrets that may never expire again, under the current key. A row is written only if it is unchanged since
 * it was read, so this cannot overwrite another process's update.
 */
export function resealSecrets({ database, vault }: Pick<Context, "database" | "vault">): Promise<void> {
  return database.use(async (db) => {
    for (const { id, old } of await db.select({ id: teams.id, old: teams.webhookSecret }).from(teams)) {
      const webhookSecret = old && vault.reseal(old);
      if (!webhookSecret) continue;
      await db
        .update(teams)
        .set({ webhookSecret })
        .where(and(eq(teams.id, id), eq(teams.webhookSecret, old)));
    }
    for (const { id, ...old } of await db.select(MONITOR_SECRETS).from(monitors)) {
      const targets = old.targets && vault.reseal(old.targets);
      const webhook = old.webhook && vault.reseal(old.webhook);
      const unchanged = (name: keyof typeof old) => sql`id = ${id} and ${monitors[name]} = ${old[name]}`;
      if (targets) await db.update(monitors).set({ targets }).where(unchanged("targets"));
      if (webhook) await db.update(monitors).set({ webhook }).where(unchanged("webhook"));
    }
    for (const { jobId, old } of await db
      .select({ jobId: destinations.jobId, old: destinations.keys })
      .from(destinations)) {
      const keys = old && vault.reseal(old);
      if (!keys) continue;
      await db
        .update(destinations)
        .set({ keys })
        .where(and(eq(destinations.jobId, jobId), eq(destinations.keys, old)));
    }
    for (const { id, credentials: old } of await db.select().from(subscriptions)) {
      const credentials = vault.reseal(old);
      if (!credentials) continue;
      await db
        .update(subscriptions)
        .set({ credentials })
        .where(and(eq(subscriptions.id, id), sql`credentials #>> '{}' = ${old}`));
    }
  });
}
