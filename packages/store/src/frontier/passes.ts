import { and, eq, sql } from "drizzle-orm";
import type { Context } from "../context.ts";
import { pages, passes } from "./schema.ts";
import type { SiteAccess } from "./site-access.ts";

export interface StoredAccess {
  /** 0 before the first write. */
  revision: number;
  /** Undefined before the first write, and for a worker that lacks the key that it was encrypted with. */
  access: SiteAccess | undefined;
  /** The key of the page that is on its way to the browser, or in it, for the site's other pages. */
  tryingPage: string | null;
}

interface SiteKey {
  jobId: string;
  key: string;
}

const rowOf = ({ jobId, key }: SiteKey) => and(eq(passes.jobId, jobId), eq(passes.key, key));

/** A try lasts as long as its page's row says, so no page waits for one that has ended or was taken back. */
export async function readAccess({ database, vault }: Context, site: SiteKey): Promise<StoredAccess> {
  const isTrying = sql`${pages.state} = 'open' and (${pages.engine} = 'browser' or ${pages.leased})`;
  const [row] = await database.use((db) =>
    db
      .select({ revision: passes.revision, access: passes.access, tryingPage: pages.key })
      .from(passes)
      .leftJoin(pages, and(eq(pages.jobId, passes.jobId), eq(pages.key, passes.tryingPage), isTrying))
      .where(rowOf(site)),
  );
  if (!row) return { revision: 0, access: undefined, tryingPage: null };
  return { ...row, access: vault.canOpen(row.access) ? vault.open(row.access) : undefined };
}

/** False, with nothing written, if another worker has written since `revision` was read. */
export async function writeAccess(
  { database, vault }: Context,
  site: SiteKey,
  { revision, access, tryingPage }: StoredAccess & { access: SiteAccess },
): Promise<boolean> {
  const set = { revision: revision + 1, access: vault.seal(access), tryingPage };
  const { rowCount } = await database.use((db) =>
    db
      .insert(passes)
      .values({ jobId: site.jobId, key: site.key, ...set })
      .onConflictDoUpdate({ target: [passes.jobId, passes.key], set, setWhere: eq(passes.revision, revision) }),
  );
  return rowCount === 1;
}
