import { withApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { crawlRulesOf } from "../command-line/crawl-rules.ts";
import { fetchOptionsOf } from "../command-line/fetch-options.ts";
import { scopeOf, withFlags } from "../command-line/scope-options.ts";
import { limitOf } from "../command-line/values.ts";
import { CommandError } from "../errors.ts";
import { tellExamples } from "../jobs/skipped.ts";
import { asJsonLine, oneLine, print, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";

const DEFAULT_LIMIT = 5_000;

export function map(invocation: Invocation): Promise<void> {
  const { args, options, flags, stop } = invocation;
  const [url = ""] = args;
  const limit = limitOf(options.limit) ?? DEFAULT_LIMIT;
  const chosen = { ...scopeOf(invocation), ...crawlRulesOf(flags), ...fetchOptionsOf(invocation) };
  return withApi(invocation, async (api) => {
    const { id, links, warning } = await api.map({ ...chosen, url, limit, search: options.search });
    const lines = links.map((link) => (flags.has("json") ? asJsonLine(link) : `${oneLine(link.url)}\n`));
    await unlessStopped(stop, print(lines.join("")));
    if (flags.has("show-skipped")) tellExamples(await api.jobs.skipped(id));
    if (warning) tell(oneLine(withFlags(warning)));
    if (links.length === 0) throw new CommandError("No URL was found.");
    if (options.limit === undefined && links.length === limit) tell(`Stopped at ${limit} URLs. --limit allows more.`);
  });
}
