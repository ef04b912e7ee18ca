import { isConnectionHeader, LonglineError, parseTargetUrl } from "@longline/core";
import { z } from "zod";
import { among } from "../http/json-schema.ts";
import { bounded, headers, list } from "./fields.ts";

// The fields of a webhook's receiver, for both dialects. No message repeats a value, as any may be a secret.

export const receiverUrl = z.string().transform((value, context) => {
  // A page's URL may leave out its scheme, but here a guess of http would send credentials in the clear.
  if (!/^\s*https?:\/\//i.test(value)) {
    context.addIssue("must start with http:// or https://");
    return z.NEVER;
  }
  try {
    return parseTargetUrl(value).href;
  } catch (error) {
    if (!(error instanceof LonglineError)) throw error;
    context.addIssue(error.message);
    return z.NEVER;
  }
});

const SIGNED_HEADER =
  /^(webhook-(id|timestamp|signature)|x-firecrawl-signature|x-reader-(event|delivery|timestamp|signature))$/i;

export const receiverHeaders = bounded(headers).superRefine((given, context) => {
  for (const [name, value] of Object.entries(given)) {
    const refuse = (message: string) => context.addIssue({ code: "custom", path: [name], message });
    if (isConnectionHeader(name) || SIGNED_HEADER.test(name)) refuse("is set by Longline, and cannot be replaced");
    else if (/[\u0100-\uffff]/.test(value)) refuse("must hold only Latin-1 characters");
  }
});

/** A list of the keys of `names`, read as the distinct events that they stand for. Callers are told of `offered`. */
export function eventList<Event>(names: ReadonlyMap<string, Event>, offered: readonly string[] = [...names.keys()]) {
  const event = z.unknown().transform((name, context) => {
    const found = typeof name === "string" ? names.get(name) : undefined;
    if (found !== undefined) return found;
    context.addIssue(`must be one of ${offered.join(", ")}`);
    return z.NEVER;
  });
  return (
    list(event.meta(among(...offered)))
      .refine((events) => events.length > 0, "must name at least one event")
      .transform((events) => [...new Set(events)])
      // With so few events, the limit that all lists share is not worth stating.
      .meta({ minItems: 1, maxItems: undefined })
  );
}
