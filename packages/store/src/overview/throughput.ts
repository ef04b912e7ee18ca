import { sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { rowsOf } from "../sql.ts";

interface ThroughputPoint {
  /** How many steps back: 0 is the one that is still filling. */
  ago: number;
  /** Pages whose outcome is `ok` or `unchanged`. */
  good: number;
  bad: number;
}

interface ThroughputQuery {
  stepSeconds: number;
  steps: number;
  /** A job with more results than this in the period is sampled. */
  mostReadPerJob: number;
}

/**
 * A team's finished pages in each time step that has any. Results have no index by time, as it would slow every commit.
 * But `sequence` rises with time, so a few look-ups find where the period begins, and from there every nth result is
 * read.
 */
export function readThroughput({ database }: Context, teamId: string, query: ThroughputQuery) {
  const { stepSeconds, steps, mostReadPerJob } = query;
  const since = sql`(now() - ${stepSeconds * steps}::int * interval '1 second')`;
  const owned = sql`team_id = ${teamId} and not purging`;
  const result = sql`lateral (select created_at, outcome, error_code from results
    where job_id = job.id and sequence = nth limit 1) as result`;
  return database.transaction(async (tx) => {
    // The planner assumes that each series has a thousand rows, and JIT would compile for longer than the query runs.
    await tx.execute(sql`set local jit = off`);
    return rowsOf<ThroughputPoint>(
      tx,
      sql`
        with recent as (
          select id, next_sequence from jobs where ${owned} and kind in ('batch', 'crawl') and ended_at is null
          union all
          select id, next_sequence from jobs where ${owned} and kind in ('batch', 'crawl') and ended_at > ${since}
        ), spans as materialized (
          select id, next_sequence, (
            select coalesce(max(nth), 0)
            from generate_series(0, next_sequence - 1, greatest(next_sequence / 500, 100)) as nth, ${result}
            where created_at <= ${since}) as start
          from recent as job
        ), finished as (
          select created_at as at, coalesce(outcome in ('ok', 'unchanged'), error_code is null) as is_good, stride as pages
          from (select *, (next_sequence - start - 1) / ${mostReadPerJob}::int + 1 as stride from spans) as job,
            generate_series(start, next_sequence - 1, greatest(stride, 1)) as nth, ${result}
          union all
          select ended_at, documents > 0 and not outcomes::jsonb ?| array['blocked', 'httpError', 'lowQuality'], 1 from jobs
          where ${owned} and kind in ('scrape', 'map') and kind = 'scrape' and status in ('completed', 'failed')
            and created_at > ${since}
        )
        select * from (
          select greatest(0, floor(extract(epoch from now()) / ${stepSeconds}::int)
              - floor(extract(epoch from at) / ${stepSeconds}::int))::int as ago,
            coalesce(sum(pages) filter (where is_good), 0)::int as good,
            coalesce(sum(pages) filter (where not is_good), 0)::int as bad
          from finished group by 1
        ) as points where ago < ${steps} order by ago`,
    );
  });
}
