import type { Settings } from "@longline/core";
import type { HonoRequest } from "hono";
import type { GatewayContext } from "./context.ts";

const HOST = /^(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?$/i;

const isProtocol = (text: string) => /^https?$/i.test(text);
const isHost = (text: string) => HOST.test(text) && URL.canParse(`http://${text}`);
const isPort = (text: string) => /^[1-9]\d*$/.test(text) && Number(text) <= 65_535;

/** The absolute URL at which this request's caller reaches `path`. */
export const urlFor = (c: GatewayContext, { publicUrl }: Pick<Settings, "publicUrl">, path: string) =>
  publicBaseOf(c.req, publicUrl) + path;

/**
 * Where this caller reaches the gateway, with no trailing slash. Clients follow the URLs built
 * on it with their key. A forged header misleads only the caller who sent it, and one that is
 * not a plain scheme, host or port is ignored.
 */
function publicBaseOf(request: HonoRequest, configured: string | undefined): string {
  if (configured !== undefined) return configured;

  // Each proxy appends to these headers, so the first entry is what the caller used.
  const first = (name: string) => request.header(name)?.split(",")[0]?.trim() ?? "";
  const forwarded = parametersOf(first("forwarded"));
  const own = new URL(request.url);

  const protocol = [first("x-forwarded-proto"), forwarded.get("proto") ?? ""].find(isProtocol) ?? "http";
  const host = [first("x-forwarded-host"), forwarded.get("host") ?? "", first("host")].find(isHost) ?? own.host;
  const port = first("x-forwarded-port");
  const needsPort = isPort(port) && !/:\d+$/.test(host);
  return new URL(`${protocol}://${needsPort ? `${host}:${port}` : host}`).origin;
}

/** Reads one element of RFC 7239's `Forwarded`, such as `proto=https;host="example.com:8443"`. */
function parametersOf(element: string): Map<string, string> {
  return new Map(
    element.split(";").map((pair) => {
      const [name = "", value = ""] = pair.trim().split("=");
      return [name.toLowerCase(), value.replace(/^"(.*)"$/, "$1")];
    }),
  );
}
