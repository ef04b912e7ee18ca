import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { rowsOf } from "../database.ts";

export interface BusyDomain {
  domain: string;
  jobs: number;
}

/** The domains that running jobs of any team have in their windows, those with the most jobs first. */
export function busyDomains({ database }: Context, limit: number): Promise<BusyDomain[]> {
  return database.use((db) =>
    rowsOf<BusyDomain>(
      db,
      sql`
        select domain, count(distinct job_id)::int as jobs from lanes
        where tier is not null and job_id = any(array(select id from jobs where ended_at is null))
        group by domain order by jobs desc, domain limit ${limit}`,
    ),
  );
}
