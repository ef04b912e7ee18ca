export * from "./action-links.ts";
export * from "./browser-marks.ts";
export * from "./browser-options.ts";
export * from "./changes.ts";
export * from "./chunk-pattern.ts";
export * from "./cookie.ts";
export * from "./crawl-report.ts";
export { declareLink, type Relation, splitDeclared } from "./declared-links.ts";
export * from "./destination.ts";
export * from "./destination-fields.ts";
export * from "./document.ts";
export * from "./domain-patterns.ts";
export * from "./errors.ts";
export * from "./explain/index.ts";
export { mayBePage } from "./file-names.ts";
export * from "./firecrawl-errors.ts";
export * from "./firecrawl-result.ts";
export * from "./gone.ts";
export * from "./headers.ts";
export * from "./health.ts";
export * from "./job.ts";
export * from "./job-facts.ts";
export * from "./label-checks.ts";
export * from "./lane.ts";
export * from "./link-marks.ts";
export * from "./login.ts";
export * from "./model.ts";
export * from "./monitor.ts";
export * from "./options.ts";
export * from "./outcome.ts";
export * from "./outcome-counts.ts";
export * from "./path-patterns.ts";
export * from "./policy.ts";
export * from "./proxy-exceptions.ts";
export * from "./reader-result.ts";
export * from "./result.ts";
export * from "./scope.ts";
export * from "./search.ts";
export * from "./series-run.ts";
export * from "./settings.ts";
export * from "./skip.ts";
export { isPageOfListing, startPathOf } from "./start-paths.ts";
export * from "./team.ts";
export * from "./text.ts";
export * from "./traps/date-names.ts";
export * from "./traps/shapes.ts";
export {
  cacheUrlOf,
  domainOf,
  extensionOf,
  isAssetUrl,
  MAX_URL_LENGTH,
  MOST_REDIRECTS,
  normaliseUrl,
  parseLink,
  parseTargetUrl,
} from "./url.ts";
export * from "./visit-parts.ts";
export * from "./waiting.ts";
export * from "./webhook.ts";
