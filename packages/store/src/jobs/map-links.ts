import { type MapLink, withoutLogin } from "@longline/core";
import { and, eq, inArray, or, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { pages } from "../frontier/schema.ts";
import { listWaitingCopies } from "../traps/copies.ts";
import { endJob } from "./end-job.ts";
import { saveJob } from "./save-job.ts";
import { withRunningJob } from "./with-running-job.ts";

/** The URLs that a map has found, in the order of discovery. */
export async function mapLinks({ database }: Context, jobId: string): Promise<MapLink[]> {
  const isLink = or(
    and(eq(pages.role, "page"), inArray(pages.state, ["open", "held", "listed", "done"])),
    and(eq(pages.role, "start"), eq(pages.state, "done")),
  );
  const finalUrl = sql<string>`coalesce(${pages.movedTo}, ${pages.url})`;
  const rows = await database.use((db) =>
    db
      .select({ url: finalUrl, title: pages.title, description: pages.description })
      .from(pages)
      .where(and(eq(pages.jobId, jobId), isLink))
      .orderBy(pages.ordinal),
  );
  return rows.map(({ url, title, description }) => ({
    url: withoutLogin(url),
    ...(title && { title }),
    ...(description && { description }),
  }));
}

/** Makes a map list the pages that it was going to visit. It ends once its sitemaps are read. */
export function stopFollowingLinks(context: Context, jobId: string): Promise<void> {
  return withRunningJob(context, jobId, async (tx, job) => {
    // Until the start page has answered there is nothing to list, so its links get their chance later.
    if (!job.landedUrl || job.openPages === 0) return;
    await tx
      .update(pages)
      .set({ state: "listed", leased: false })
      .where(and(eq(pages.jobId, jobId), eq(pages.role, "page"), inArray(pages.state, ["open", "held"])));
    await listWaitingCopies(tx, job);
    job.followsLinks = false;
    job.openPages = 0;
    await (job.openSitemaps === 0 ? endJob(tx, job, "completed") : saveJob(tx, job));
  });
}
