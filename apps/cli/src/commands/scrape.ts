import { withApi } from "../client/connect.ts";
import type { Invocation } from "../command-line/command.ts";
import { maxAgeMs } from "../command-line/values.ts";
import { CommandError } from "../errors.ts";
import { asLines, print, tell } from "../output.ts";
import { unlessStopped } from "../stop-signal.ts";

export function scrape(invocation: Invocation): Promise<void> {
  const [url = ""] = invocation.args;
  const maxAge = maxAgeMs(invocation.options["max-age"]);
  return withApi(invocation, async (api) => {
    const { markdown = "", metadata, warning } = (await api.scrape({ url, maxAge })).data;
    await unlessStopped(invocation.stop, print(asLines(markdown)));
    // The site's error page is printed, as it may say why, but a script must not take it for the content.
    if (metadata.statusCode >= 400)
      throw new CommandError(`${metadata.url} answered with status ${metadata.statusCode}.`);
    if (warning) tell(warning);
  });
}
