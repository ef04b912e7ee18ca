import { domainToASCII } from "node:url";

/**
 * A domain as people write it, in the one spelling that hosts are compared in: lower case, Punycode, and no dot or
 * `*.` in front and no dot behind. Null when it is no domain.
 */
export function parseDomainPattern(text: string): string | null {
  const bare = text
    .trim()
    .replace(/^\*?[.。]/, "")
    .replace(/[.。]$/, "");
  if (!bare.includes("*")) {
    if (!/^(\[[\da-f:.]+\]|[^\s/\\:@?#]+)$/i.test(bare)) return null;
    const host = URL.parse(`http://${bare}`)?.hostname;
    // URLs allow commas and quotes in a host, so a list pasted as one entry would block nothing.
    return host && /^(\[.+\]|[\w-]+(\.[\w-]+)*)$/.test(host) ? host : null;
  }
  // A letter is added to each label for parsing, so that a numeric label is not read as an IP address.
  const spell = (label: string) =>
    label.includes("*") ? label.toLowerCase() : domainToASCII(`${label}.x`).slice(0, -2);
  const labels = bare.split(/[.。]/).map(spell);
  return labels.every((label) => /^[a-z\d_*-]+$/.test(label)) ? labels.join(".") : null;
}

function matchesGlob([first = "", ...rest]: string[], name: string): boolean {
  const last = rest.at(-1) ?? "";
  let at = first.length;
  for (const part of rest.slice(0, -1)) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(first) && name.endsWith(last) && at <= name.length - last.length;
}

/** Finds the most specific of the parsed patterns that covers a host. A pattern covers its subdomains too. */
export function createDomainMatcher(patterns: string[]): (hostname: string) => string | undefined {
  const plain = new Set(patterns.filter((pattern) => !pattern.includes("*")));
  const globs = patterns.filter((pattern) => pattern.includes("*")).sort((a, b) => b.length - a.length);
  const parts = globs.map((glob) => glob.split("*"));
  if (patterns.length === 0) return () => undefined;

  return (hostname) => {
    const labels = hostname.split(".").filter(Boolean);
    const names = labels.map((_, from) => labels.slice(from).join("."));
    return (
      names.find((name) => plain.has(name)) ??
      globs[parts.findIndex((glob) => names.some((name) => matchesGlob(glob, name)))]
    );
  };
}
