import type { ErrorCode } from "@longline/core";
import { and, eq, gte, isNotNull, or } from "drizzle-orm";
import type { Context } from "../context.ts";
import { results } from "../schema.ts";

/** A result without its document. */
interface ListedPage {
  position: number;
  url: string;
  statusCode: number | null;
  bytes: number | null;
  errorCode: ErrorCode | null;
  errorMessage: string | null;
}

interface PageListQuery {
  from: number;
  limit: number;
  /** Only pages with no document, or with a status of 400 or above. */
  onlyErrors: boolean;
}

export function listPages({ database }: Context, jobId: string, query: PageListQuery): Promise<ListedPage[]> {
  const { position, url, statusCode, bytes, errorCode, errorMessage } = results;
  const wanted = query.onlyErrors ? or(isNotNull(errorCode), gte(statusCode, 400)) : undefined;
  return database.use((db) =>
    db
      .select({ position, url, statusCode, bytes, errorCode, errorMessage })
      .from(results)
      .where(and(eq(results.jobId, jobId), gte(position, query.from), wanted))
      .orderBy(position)
      .limit(query.limit),
  );
}
