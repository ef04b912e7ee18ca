import { createSecureContext, getCACertificates, type SecureContext, TLSSocket } from "node:tls";
import { buildConnector } from "undici";

/** Returns the socket, or anything with `destroy()`, so that a connection attempt can be ended when its request is. */
export type Connect = (...args: Parameters<buildConnector.connector>) => unknown;

let shared: { roots: string[]; context: SecureContext } | undefined;

/**
 * Node would otherwise build the same context for every connection. It holds no TLS sessions, so sites cannot link
 * connections by it.
 */
export function sharedSecureContext(): SecureContext {
  // Node gives the same list until the trusted roots are replaced.
  const roots = getCACertificates();
  if (shared?.roots !== roots) shared = { roots, context: createSecureContext() };
  return shared.context;
}

/** undici's connector for HTTP/1.1, with no time limit of its own, and cheaper for each new TLS connection. */
export function createConnector(options: buildConnector.BuildOptions): Connect {
  const connect = buildConnector({ secureContext: sharedSecureContext(), allowH2: false, timeout: 0, ...options });
  return (target, callback) => {
    const socket: unknown = connect(target, callback);
    if (socket instanceof TLSSocket) socket.getPeerCertificate = ownCertificateOnly as TLSSocket["getPeerCertificate"];
    return socket;
  };
}

/**
 * Once OpenSSL has verified the chain, Node turns every certificate in it into an object, only to compare the host with
 * the names in the first. This leaves out the issuers, and changes neither check.
 */
function ownCertificateOnly(this: TLSSocket) {
  return TLSSocket.prototype.getPeerCertificate.call(this, false);
}
