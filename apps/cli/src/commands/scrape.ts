import { withApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { fetchOptionsOf } from "../command-line/fetch-options.ts";
import { maxAgeMs } from "../command-line/values.ts";
import { CommandError, partlyFailed } from "../errors.ts";
import { assess } from "../jobs/outcomes.ts";
import { asLines, print, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";

export function scrape(invocation: Invocation): Promise<void> {
  const [url = ""] = invocation.args;
  const maxAge = maxAgeMs(invocation.options["max-age"]);
  const request = { url, maxAge, ...fetchOptionsOf(invocation) };
  return withApi(invocation, async (api) => {
    const page = (await api.scrape(request)).data;
    const { markdown = "", metadata, warning } = page;
    const { content, note } = assess(page, "scrape");
    await unlessStopped(invocation.stop, print(asLines(markdown)));
    // The site's own words are printed, as they may say why, but a script must not take them for the content.
    if (content === "none") throw new CommandError(`${metadata.url}: ${note}`);
    if (content === "doubtful") throw partlyFailed(`${metadata.url}: ${note}`);
    if (warning) tell(warning);
  });
}
