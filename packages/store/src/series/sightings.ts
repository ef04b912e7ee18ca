import type { SeriesName } from "./names.ts";
import type { seriesPages, Validators } from "./schema.ts";

/** What one visit tells a series about one of its pages. It is plain JSON, as it may have to wait with a draft. */
export type Sighting = SeriesName & {
  /** Packed, in base64. Null forgets the stored ones, and without the field they stay. */
  links?: string | null | undefined;
} & (
    | {
        kind: "delivered";
        /** Null for a document that must not stand for the page, such as a thin one. */
        digest: string | null;
        /** The version that the visit looked up, if the series had the page. */
        basedOn: number | null;
        validators: Validators | null;
      }
    | {
        kind: "unchanged";
        basedOn: number;
        validators: Validators | null;
        entryKey: string | null;
        contentHash: string;
      }
    /** The site answered 404 or 410. */
    | { kind: "missing" }
    /** It gave something else than the page. With `isDelivered`, that was a document which an index may have taken. */
    | { kind: "failed"; isDelivered?: boolean }
    /** A link that robots.txt forbids. It matters only if the series has the page. */
    | { kind: "forbidden" }
    /** A crawl got no more than links from it: it is a sitemap, or it redirects. */
    | { kind: "passed" }
  );

export type SeriesState = Omit<typeof seriesPages.$inferSelect, "seriesId" | "urlKey" | "key" | "url" | "links">;

/** `scope` is null for a batch. */
interface Run {
  scope: string | null;
  now: Date;
}

const UNKNOWN: SeriesState = {
  ...{ digest: null, version: 0, isDelivered: false, validators: null, scopes: [], sureScopes: [] },
  ...{ seenAt: null, failingSince: null, goneAt: null, goneBy: null },
};

/** In doubt the digest is dropped. That costs one needless document, where a wrong digest would hide a change. */
export function stateAfter(before: SeriesState | undefined, sighting: Sighting, { scope, now }: Run): SeriesState {
  const old = before ?? UNKNOWN;
  const scopes = scope === null || old.scopes.includes(scope) ? old.scopes : [...old.scopes, scope];
  // `now` is when the transaction began, and it may have waited for another.
  const seenAt = old.seenAt && old.seenAt > now ? old.seenAt : now;
  const seen = { ...old, scopes, sureScopes: scope === null ? [] : [scope], seenAt, failingSince: null };
  const forgotten = { digest: null, validators: null, version: old.version + 1 };
  const delivered = { isDelivered: true, goneAt: null, goneBy: null };

  switch (sighting.kind) {
    case "delivered": {
      const { digest, validators, basedOn } = sighting;
      // If two runs at once have delivered different versions, nobody knows which of them the team has kept.
      const isRaced = before !== undefined && basedOn !== old.version && digest !== old.digest;
      return { ...seen, ...forgotten, ...delivered, ...(!isRaced && { digest, validators }) };
    }
    case "unchanged":
      return before && sighting.basedOn === old.version ? { ...seen, validators: sighting.validators } : seen;
    case "missing":
      return { ...seen, ...forgotten, seenAt: null, sureScopes: scopes };
    case "failed":
      return { ...seen, ...forgotten, ...(sighting.isDelivered && delivered), failingSince: old.failingSince ?? now };
    case "forbidden":
      return { ...seen, ...forgotten, failingSince: old.failingSince ?? now };
    case "passed":
      return { ...old, failingSince: null, validators: null };
  }
}

/** For a document that lacks a format which was asked for. */
export const incomplete = (sighting: Sighting): Sighting =>
  sighting.kind === "delivered" ? { ...sighting, digest: null, validators: null } : sighting;
