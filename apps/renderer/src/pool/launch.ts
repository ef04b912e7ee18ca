import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Chromium } from "../chromium/index.ts";
import { blockTabIcons } from "./tab-icons.ts";

const ARGS = [
  // These would otherwise reach the network without passing a proxy. Each kind of Chromium reads one of the WebRTC flags.
  "--disable-quic",
  "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--webrtc-ip-handling-policy=disable_non_proxied_udp",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

type Launched = Awaited<ReturnType<Chromium["launch"]>>;

/** Starts a browser that can reach nothing but the proxies its contexts are given. */
export async function launchConfined(chromium: Chromium): Promise<Launched> {
  // The default proxy refuses everything. We listen on its port so that no other program can take it.
  const refuser = createServer((socket) => socket.destroy()).unref();
  await once(refuser.listen(0, "127.0.0.1"), "listening");
  try {
    const { port } = refuser.address() as AddressInfo;
    const launched = await chromium.launch({ args: ARGS, proxyServer: `http://127.0.0.1:${port}` });
    launched.browser.once("disconnected", () => refuser.close());
    await blockTabIcons(launched.browser).catch(async (error: unknown) => {
      await launched.kill();
      throw error;
    });
    return launched;
  } catch (error) {
    refuser.close();
    throw error;
  }
}
