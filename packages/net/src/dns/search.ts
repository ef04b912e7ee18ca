import type { Answer } from "./ask-servers.ts";
import type { ResolvConf } from "./resolv-conf.ts";

/** Gives the answer that glibc would for `name` under the search domains, but without asking for one after another. */
export async function searchFor(
  name: string,
  { search, ndots }: Pick<ResolvConf, "search" | "ndots">,
  ask: (exactName: string) => Promise<Answer>,
): Promise<Answer> {
  if (name.endsWith(".") || search.length === 0) return ask(name);
  const dots = name.split(".").length - 1;
  const askInDomains = () => search.map((domain) => ask(`${name}.${domain}`));

  if (dots >= ndots) {
    const asWritten = await ask(name);
    return asWritten.addresses.length > 0 ? asWritten : ((await firstFound(askInDomains())) ?? asWritten);
  }

  const inDomains = askInDomains();
  // With Kubernetes's ndots:5, nearly every site's name tries the search domains first, so the bare name is asked for
  // at the same time. A name without dots is nearly always local, so it goes to public servers only as a last resort.
  const early = dots > 0 ? ask(name) : undefined;
  const found = await firstFound(inDomains);
  if (found) return found;
  const asWritten = await (early ?? ask(name));
  if (asWritten.addresses.length > 0) return asWritten;
  return (await Promise.all(inDomains)).find(({ failure }) => failure) ?? asWritten;
}

async function firstFound(answers: Promise<Answer>[]): Promise<Answer | undefined> {
  for (const pending of answers) {
    const answer = await pending;
    if (answer.addresses.length > 0) return answer;
  }
  return undefined;
}
