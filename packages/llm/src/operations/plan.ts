import { type CrawlPlan, compilePathPattern } from "@longline/core";
import { z } from "zod";
import type { Client } from "../provider/client.ts";
import type { Made } from "../types.ts";
import { isRecord, listSome, shorten } from "../values.ts";
import { asJson, askJson } from "./ask-json.ts";
import { readInParts } from "./parts.ts";
import { pageData } from "./prompt.ts";

const MAX_LINKS = 200;
const MAX_PATTERNS = 50;

const FIELDS = {
  includePaths: z.array(z.string()).describe("Only paths that match one of these are crawled."),
  excludePaths: z.array(z.string()).describe("Paths that match one of these are left out."),
  maxDiscoveryDepth: z.int32().min(0).describe("How many links away from the first page to go."),
  limit: z.int32().min(1).describe("The most pages to crawl."),
  crawlEntireDomain: z.boolean().describe("Also crawl paths that are not below the first page."),
  allowSubdomains: z.boolean(),
  allowExternalLinks: z.boolean().describe("Follow links to other sites."),
  ignoreQueryParameters: z.boolean().describe("URLs that differ only in their query are one page."),
  sitemap: z.enum(["include", "skip", "only"]),
} satisfies { [Name in keyof Required<CrawlPlan>]: z.ZodType<CrawlPlan[Name]> };
const PLAN = z.object(FIELDS).partial();
const PLAN_SCHEMA = z.toJSONSchema(PLAN);

const RULES = [
  "Turn the user's wish into options for a web crawler. Set only the options that the wish calls for.",
  'Path patterns are unanchored regular expressions on the path of a URL, such as "^/blog/". They have no lookahead or backreference.',
];

export async function planCrawl(
  client: Client,
  url: string,
  prompt: string,
  links: string[],
): Promise<Made<CrawlPlan>> {
  // The links are only a sample, so a cut is not worth a warning.
  const sample = {
    url,
    text: links
      .slice(0, MAX_LINKS)
      .map((link) => shorten(link, 300))
      .join("\n"),
  };
  const label = "The first page's URL, and some others of the site";
  const { value: answers } = await readInParts(client, sample, {
    brief: (text) =>
      asJson(
        { operation: "plan", rules: RULES, data: pageData(url, text, label), request: `The wish: ${prompt}` },
        PLAN_SCHEMA,
      ),
    read: (brief) => askJson(client, brief, (value) => (isRecord(value) ? [] : ["it is not a JSON object"])),
    maxParts: 1,
  });

  const plan: CrawlPlan = {};
  const dropped: string[] = [];
  for (const [name, given] of Object.entries(answers[0] ?? {})) {
    if (given === null) continue;
    const field = PLAN.strict().safeParse({ [name]: name.endsWith("Paths") ? [given].flat() : given });
    if (field.success) Object.assign(plan, field.data);
    else dropped.push(shorten(name, 80));
  }
  for (const name of ["includePaths", "excludePaths"] as const) {
    const usable = (plan[name] ?? []).filter((pattern, at) => {
      if (at < MAX_PATTERNS && compiles(pattern)) return true;
      dropped.push(`the pattern "${shorten(pattern, 80)}" in ${name}`);
      return false;
    });
    if (usable.length > 0) plan[name] = usable;
    else delete plan[name];
  }
  return {
    value: plan,
    warnings: dropped.length > 0 ? [`Left out of the model's plan as not valid: ${listSome(dropped)}.`] : [],
  };
}

/** An empty pattern would match every path. */
function compiles(pattern: string): boolean {
  try {
    compilePathPattern(pattern);
    return pattern !== "";
  } catch {
    return false;
  }
}
