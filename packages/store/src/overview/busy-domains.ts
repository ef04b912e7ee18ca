import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { domainsWith } from "../frontier/lanes.ts";
import { rowsOf } from "../sql.ts";

interface BusyDomain {
  domain: string;
  jobs: number;
}

const MOST_JOBS_READ = 200;

/**
 * Domains on which running jobs of any team have open pages, those with the most jobs first. In a large cluster, only
 * the oldest running jobs are read.
 */
export function busyDomains({ database }: Context, limit: number): Promise<BusyDomain[]> {
  return database.use((db) =>
    rowsOf<BusyDomain>(
      db,
      sql`
        select domain, count(distinct job.id)::int as jobs
        from (select id from jobs where ended_at is null and paused_at is null order by created_at limit ${MOST_JOBS_READ}) as job,
          unnest(array['http', 'browser']) as engines (name),
          lateral (${domainsWith(sql`job_id = job.id and engine = engines.name and state = 'open'`, limit)}) as lane
        group by domain order by jobs desc, domain limit ${limit}`,
    ),
  );
}
