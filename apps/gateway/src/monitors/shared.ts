import { CHECK_PAGE_STATUSES } from "@longline/core";
import { z } from "zod";
import { integer, named, object } from "../http/json-schema.ts";
import { wholeText } from "../input/fields.ts";

// What the routes of monitors and of their checks share.

export const PAGE = { items: 25, maxItems: 100, maxBytes: 10 * 2 ** 20 };

export const ListQuery = z
  .object({ limit: wholeText(1).transform((count) => Math.min(count, PAGE.maxItems)), offset: wholeText(0) })
  .partial();

const counts = Object.fromEntries(["totalPages", ...CHECK_PAGE_STATUSES].map((name) => [name, integer]));
export const CHECK_SUMMARY = named("CheckSummary", object(counts));
