import type { Skip } from "@longline/core";
import type { VisitRecord } from "../commit/visit-record.ts";
import type { Suspicion } from "../frontier/page.ts";

/** A page that was read and gives no result, or none yet. Without `skip`, it is not counted. */
export interface LeftOut {
  suspicion: Suspicion;
  skip?: Skip;
  /** Its content has a result under another URL, so further copies may be compared with it. */
  keepsDigest?: boolean;
}

/** The start page always has its result. So does a page that a retry or a series must bring up to date. */
export const mayBeLeftOut = ({ page, sightings = [] }: VisitRecord): boolean =>
  page.role === "page" &&
  !page.isRetry &&
  !sightings.some((seen) => seen.kind === "delivered" && seen.basedOn !== null);
