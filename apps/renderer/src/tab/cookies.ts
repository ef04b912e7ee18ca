import type { Cookie } from "@longline/core";
import { isSameSite } from "@longline/net";
import type { RenderRequest } from "@longline/pipeline";
import type { BrowserContext } from "playwright-core";
import { headerOf } from "./identity.ts";

const idOf = ({ name, domain, path }: Cookie) => `${name};${domain};${path}`;
const byId = (cookies: Cookie[]) => new Map(cookies.map((cookie) => [idOf(cookie), cookie]));

/** The caller's `Cookie` header goes into the jar, as the browser lets nothing else write that header. */
function callerCookies({ headers, credentialsFor: owner }: RenderRequest): Cookie[] {
  const parent = URL.parse(`http://${owner.hostname.replace(/^www\./, "")}`);
  const domain = parent && isSameSite(parent, owner) ? parent.hostname : owner.hostname;
  const hostOnly = !domain.includes(".") || /^[\d.]+$/.test(domain);
  return (headerOf(headers, "cookie") ?? "")
    .split(";")
    .filter((pair) => pair.trim())
    .map((pair) => {
      const at = pair.indexOf("=");
      const [name, value] = [pair.slice(0, Math.max(0, at)).trim(), pair.slice(at + 1).trim()];
      // The browser takes a name with this prefix only for one exact host.
      const scope = /^__host-/i.test(name) ? { domain: owner.hostname, hostOnly: true } : { domain, hostOnly };
      return { name, value, ...scope, path: "/", secure: owner.protocol === "https:", expiresAt: null };
    });
}

/** Carries a job's cookies into a context, and the site's changes out of it. */
export function createJar(context: BrowserContext) {
  let given = new Map<string, Cookie>();
  let held = new Map<string, Cookie>();

  async function read(): Promise<Map<string, Cookie>> {
    const cookies = await context.cookies();
    return byId(
      cookies.map(({ name, value, domain, path, secure, expires }) => ({
        ...{ name, value, path, secure },
        domain: domain.replace(/^\./, ""),
        hostOnly: !domain.startsWith("."),
        expiresAt: expires < 0 ? null : Math.round(expires * 1_000),
      })),
    );
  }

  async function write({ name, value, domain, hostOnly, path, secure, expiresAt }: Cookie): Promise<boolean> {
    const expires = expiresAt === null ? -1 : Math.max(1, Math.min(expiresAt, Date.UTC(9_999)) / 1_000);
    return context.addCookies([{ name, value, domain: hostOnly ? domain : `.${domain}`, path, secure, expires }]).then(
      () => true,
      () => false,
    );
  }

  return {
    /** Writes what is new since the tab's last page. Returns a warning for each cookie that the browser refuses. */
    async fill(request: RenderRequest): Promise<string[]> {
      const wanted = byId([...callerCookies(request), ...request.cookies]);
      const isNew = (cookie: Cookie) => [given, held].every((known) => known.get(idOf(cookie))?.value !== cookie.value);
      const added = [...wanted.values()].filter(isNew);
      const gone = [...given.values()].filter((cookie) => !wanted.has(idOf(cookie)));
      const changes = [...added, ...gone.map((cookie) => ({ ...cookie, expiresAt: 0 }))];
      given = wanted;
      if (changes.length === 0) return [];
      const written = await Promise.all(changes.map(write));
      held = await read();
      return added.filter((_cookie, at) => !written[at]).map(({ name }) => `The browser refused the cookie ${name}.`);
    },

    /** Every cookie but the caller's. */
    async sitesOwn(request: RenderRequest): Promise<Cookie[]> {
      const callers = byId(callerCookies(request));
      return [...(await read()).values()].filter((cookie) => callers.get(idOf(cookie))?.value !== cookie.value);
    },

    /** The cookies that the site has set, changed or deleted since `fill`. */
    async changes(): Promise<Cookie[]> {
      const before = held;
      held = await read();
      return [
        ...[...held.values()].filter((cookie) => before.get(idOf(cookie))?.value !== cookie.value),
        ...[...before.values()]
          .filter((old) => !held.has(idOf(old)))
          .map((old) => ({ ...old, value: "", expiresAt: 0 })),
      ];
    },
  };
}
