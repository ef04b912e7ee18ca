import { z } from "zod";
import { bounded, list, text } from "../input/fields.ts";

// The fields that a search and a monitor's search target share.

export const queryText = text.transform((value) => value.trim()).refine(Boolean, "must not be blank");

const domain = text.transform((given, context) => {
  const name = given
    .trim()
    .replace(/^https?:\/\/|\/$/gi, "")
    .replace(/^\*?\./, "");
  const host = /^[^\s/:@*?#\\]+$/.test(name) ? URL.parse(`http://${name}`)?.hostname : undefined;
  if (host) return host.replace(/\.$/, "");
  context.addIssue("must be a domain, such as example.com");
  return z.NEVER;
});

export const DomainFilters = z
  .object({ includeDomains: bounded(list(domain)), excludeDomains: bounded(list(domain)) })
  .partial();
