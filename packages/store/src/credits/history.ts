import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { rowsOf } from "../sql.ts";
import { isoOf, PERIOD_LENGTH } from "./balance.ts";
import { NO_KEY } from "./charge.ts";

export interface UsagePeriod {
  startsAt: string;
  endsAt: string;
  /** Null for `LONGLINE_API_KEY`, and when usage is not split by key. */
  keyName: string | null;
  credits: number;
  tokens: number;
}

/** The team's days or months in which it used credits or tokens, oldest first. */
export function readUsageHistory({ database }: Context, teamId: string, byKey: boolean): Promise<UsagePeriod[]> {
  return database.use((db) =>
    rowsOf<UsagePeriod>(
      db,
      sql`
        select ${isoOf(sql`start`)} as "startsAt", ${isoOf(sql`start + length`)} as "endsAt", name as "keyName", credits, tokens
        from (
          select date_trunc(credit_period, day::timestamp) as start, ${PERIOD_LENGTH} as length,
            ${byKey ? sql`key_id` : sql`${NO_KEY}::uuid`} as key_id, sum(credits)::float8 as credits,
            sum(tokens)::float8 as tokens
          from credit_usage join teams on teams.id = team_id
          where team_id = ${teamId} group by 1, 2, 3
        ) as usage left join api_keys on api_keys.id = key_id
        order by start, name, key_id`,
    ),
  );
}
