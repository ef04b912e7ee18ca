import type { Scripts } from "@longline/convert";
import { LonglineError } from "@longline/core";
import type { Mark } from "@longline/queue";
import { followsLinks } from "../follows-links.ts";
import { type Site, siteOf } from "../site.ts";
import type { PageSteps } from "../steps.ts";
import type { Loaded, Response, Visit } from "../types.ts";
import { addedLinks, gainsText } from "./gain.ts";
import { contentSigns, FAILURES, linkKindOf, menuKindOf, pageNameOf, textKindOf } from "./kinds.ts";
import { type Look, lookAt } from "./look.ts";
import { hasGained } from "./plan.ts";
import { urlOf } from "./sheets.ts";

export interface Sampling {
  steps: Pick<PageSteps, "runtime" | "converter" | "browserRouting">;
  visit: Visit;
  site: Site | null;
  /** If the browser fails, it gives the plain answer. */
  loadRendered(): Promise<Loaded>;
  loadPlain(): Promise<Loaded>;
}

/** This many samples in a row that gain nothing undo what was learnt. */
const FORGET_AFTER = { withSigns: 10, withNone: 3, page: 2 };
const MOST_LINKS_LOOKED_UP = 5_000;

/** Counts the bytes of an answer that was loaded only to be compared. */
export function discard({ usage, memory }: Visit, spare: Response, kept: Response): void {
  usage.spareBytes += spare.body.length;
  memory.resize(kept.body.length);
}

const isReadable = (response: Response, look: Look | undefined): look is Look =>
  response.status < 300 && (look?.quality === "ok" || look?.quality === "thin");

const pathOf = ({ origin, pathname }: URL) => origin + pathname.replace(/\/$/, "");

/** Compares a rendered page with its plain answer, and notes what that shows. It gives the plain one unless that lacks text. */
export async function takeSample(sampling: Sampling, rendered: Response | undefined): Promise<Loaded> {
  const { steps, visit } = sampling;
  if (rendered && !rendered.rendered) return failed(sampling, rendered, visit.usage.browserFailure);
  const after = rendered && (await lookAt(steps.converter, visit, rendered));
  const good = rendered && isReadable(rendered, after) ? { ...rendered, look: after } : undefined;

  const plain = await sampling.loadPlain().catch((error: unknown) => {
    if (!good || !(error instanceof LonglineError) || visit.signal.aborted) throw error;
    return undefined;
  });
  const before = plain?.kind === "response" ? await lookAt(steps.converter, visit, plain) : undefined;
  if (plain?.kind !== "response" || !isReadable(plain, before)) {
    await steps.browserRouting.sheets.mark("job", visit, [{ name: FAILURES, gained: false }]);
    return (good && rendered) ?? plain ?? { kind: "outOfScope" };
  }
  visit.memory.resize(plain.body.length + (rendered?.body.length ?? 0));
  if (rendered && !good) {
    discard(visit, rendered, plain);
    return failed(sampling, plain, "The site did not show the page to the browser.");
  }

  const { scripts } = before;
  // A script that sends the browser elsewhere adds nothing to this page.
  const stayed = good && pathOf(good.url) === pathOf(plain.url) ? good : undefined;
  const signs = scripts ? contentSigns(scripts) : [];
  // What frames hold is read over plain HTTP too.
  const isFramed = before.wantedFrames !== undefined && signs.length === 0;
  const hasText = stayed !== undefined && !isFramed && gainsText(before.view, stayed.look.view, signs);
  const links = stayed ? addedLinks(before.view, stayed.look.view, plain.url) : [];
  if (rendered) discard(visit, hasText ? plain : rendered, hasText ? rendered : plain);
  // A page that was read before it had finished proves nothing by what it lacks.
  const [doubt] = rendered?.warnings ?? [];
  if (doubt && !hasText && links.length === 0) return failed(sampling, plain, doubt);

  if (scripts) await learn(sampling, scripts, { hasText, links, landedAt: plain.url });
  steps.runtime.metrics.samples.inc({ gain: hasText ? "text" : links.length > 0 ? "links" : "none" });
  if (hasText && rendered) return rendered;
  const sample = { links: links.length > 0 ? (stayed?.look.discovered ?? []) : [] };
  return { ...plain, sample, lacksLinks: links.length > 0, cookies: [...(rendered?.cookies ?? []), ...plain.cookies] };
}

async function failed(
  { steps, visit }: Sampling,
  plain: Response,
  why = "The browser could not read it.",
): Promise<Response> {
  steps.runtime.metrics.samples.inc({ gain: "failed" });
  // A failure may be the job's own, as with a short timeout, so other jobs are not told.
  await steps.browserRouting.sheets.mark("job", visit, [{ name: FAILURES, gained: false }]);
  return { ...plain, sample: { links: [], failure: why } };
}

interface Found {
  hasText: boolean;
  links: URL[];
  landedAt: URL;
}

async function learn(sampling: Sampling, scripts: Scripts, found: Found): Promise<void> {
  const { steps, visit } = sampling;
  const { sheets } = steps.browserRouting;
  const { hasText, links, landedAt } = found;
  const url = urlOf(visit);
  const forgetAfter = FORGET_AFTER[contentSigns(scripts).length > 0 ? "withSigns" : "withNone"];
  const marks: Mark[] = [
    { name: textKindOf(scripts, url).name, gained: hasText, forgetAfter },
    { name: linkKindOf(scripts, url).name, gained: links.length > 0, forgetAfter: FORGET_AFTER.withSigns },
  ];
  if (hasText || hasGained(await sheets.read("site", visit), pageNameOf(url))) {
    marks.push({ name: pageNameOf(url), gained: hasText, forgetAfter: FORGET_AFTER.page });
  }
  if (visit.job.kind !== "scrape") {
    const own: Mark[] = [{ name: FAILURES, gained: true }];
    const site = sampling.site ?? siteOf(visit.job, landedAt.href);
    if (site && followsLinks(visit, site, landedAt)) {
      own.push({
        name: menuKindOf(scripts, url, visit.page.depth).name,
        gained: await leadsFurther(sampling, site, links),
      });
    }
    await sheets.mark("job", visit, own);
  }
  await sheets.mark("site", visit, marks);
}

/** Whether any of the links is in the crawl's scope, and new to it. */
async function leadsFurther({ steps, visit }: Sampling, site: Site, links: URL[]): Promise<boolean> {
  const wanted = links.filter((url) => site.wants(url) && visit.rules.allows(url)).slice(0, MOST_LINKS_LOOKED_UP);
  const keys = [...new Set(wanted.map((url) => site.addressOf(url).key))];
  return (await steps.runtime.store.pagesOf(visit.owner).countKnownPages(visit.job.id, keys)) < keys.length;
}
