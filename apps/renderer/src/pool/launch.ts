import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Chromium } from "../chromium/index.ts";
import { type BrowserLimits, MIB } from "../memory/limits.ts";
import { withClientHints } from "./client-hints.ts";
import { createMessageFilter } from "./messages.ts";
import { blockTabIcons } from "./tab-icons.ts";

const ARGS = [
  // These would otherwise reach the network without passing a proxy. Each kind of Chromium reads one of the WebRTC flags.
  "--disable-quic",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Starts a browser that can reach nothing but the proxies its contexts are given. */
export async function launchConfined(chromium: Chromium, limits: BrowserLimits, ownAgent: string) {
  // The default proxy refuses everything. We listen on its port so that no other program can take it.
  const refuser = createServer((socket) => socket.destroy()).unref();
  await once(refuser.listen(0, "127.0.0.1"), "listening");
  try {
    const { port } = refuser.address() as AddressInfo;
    const messages = createMessageFilter(limits);
    const launched = await chromium.launch({
      args: [
        ...ARGS,
        // V8 sizes its heap by the machine, and would let a page's garbage grow past the page's limit.
        `--js-flags=--max-old-space-size=${limits.pageBytes / MIB}`,
        // For shared workers, which a tab's User-Agent does not reach.
        `--user-agent=${ownAgent}`,
      ],
      proxyServer: `http://127.0.0.1:${port}`,
      createFilters: () => ({ messages: messages.createStream(), commands: withClientHints() }),
    });
    launched.browser.once("disconnected", () => refuser.close());
    await blockTabIcons(launched.browser).catch(async (error: unknown) => {
      await launched.kill();
      throw error;
    });
    return { ...launched, messages };
  } catch (error) {
    refuser.close();
    throw error;
  }
}
