import { constants, X509Certificate } from "node:crypto";
import {
  type ConnectionOptions,
  connect,
  createSecureContext,
  type DetailedPeerCertificate,
  getCACertificates,
  type SecureContext,
  type SecureContextOptions,
  TLSSocket,
} from "node:tls";

/**
 * `strict` is Node's own. `browser` also takes a server without secure renegotiation, as browsers do. `old` adds TLS 1.0
 * and 1.1, old ciphers and small keys, and is only for a site with which `browser` has failed.
 */
export type TlsProfile = "strict" | "browser" | "old";

const secureOptions = constants.SSL_OP_LEGACY_SERVER_CONNECT;
// OpenSSL offers SHA-1 only if it is named.
const SIGNATURES = ["SHA256", "SHA384", "SHA512", "SHA1"].flatMap((hash) =>
  ["ECDSA", "RSA", ...(hash === "SHA1" ? [] : ["RSA-PSS"])].map((key) => `${key}+${hash}`),
);
const PROFILES: Record<TlsProfile, SecureContextOptions> = {
  strict: {},
  browser: { secureOptions },
  old: {
    secureOptions,
    minVersion: "TLSv1",
    ciphers: "ALL:!aNULL:!eNULL:!PSK:!SRP:@SECLEVEL=0",
    sigalgs: SIGNATURES.join(":"),
  },
};
const LEAST_KEY_BITS = { rsa: 2_048, curve: 224 };

let shared: { roots: string[]; contexts: Partial<Record<TlsProfile, SecureContext>> } | undefined;

/**
 * Node would otherwise build the same context for every connection. It holds no TLS sessions, so sites cannot link
 * connections by it.
 */
export function sharedSecureContext(profile: TlsProfile = "strict"): SecureContext {
  // Node gives the same list until the trusted roots are replaced.
  const roots = getCACertificates();
  if (shared?.roots !== roots) shared = { roots, contexts: {} };
  shared.contexts[profile] ??= createSecureContext(PROFILES[profile]);
  return shared.contexts[profile];
}

export function connectTls(profile: TlsProfile, options: ConnectionOptions): TLSSocket {
  const secureContext = sharedSecureContext(profile);
  if (profile !== "old") {
    const socket = connect({ ...options, secureContext });
    socket.getPeerCertificate = ownCertificateOnly as TLSSocket["getPeerCertificate"];
    return socket;
  }
  // A resumed session would show no chain to check.
  const socket = connect({
    ...options,
    secureContext,
    session: undefined,
    minDHSize: options.rejectUnauthorized ? 1_024 : 512,
  });
  if (!options.rejectUnauthorized) return socket;
  return socket.once("secureConnect", () => {
    const code = weaknessOf(socket.getPeerCertificate(true));
    if (code) socket.destroy(Object.assign(new Error("the certificate is too weak"), { code }));
  });
}

/**
 * Once OpenSSL has verified the chain, Node turns every certificate in it into an object, only to compare the host with
 * the names in the first. This leaves out the issuers, and changes neither check.
 */
function ownCertificateOnly(this: TLSSocket) {
  return TLSSocket.prototype.getPeerCertificate.call(this, false);
}

/** The security level that old TLS needs also turns off OpenSSL's checks of a chain's strength. These replace them. */
function weaknessOf(certificate: DetailedPeerCertificate): string | undefined {
  const { issuerCertificate: issuer, bits = 0, asn1Curve } = certificate;
  const { publicKey, signatureAlgorithm = "" } = new X509Certificate(certificate.raw);
  const keyBits = publicKey.asymmetricKeyDetails?.modulusLength;
  const isSmall = asn1Curve ? bits < LEAST_KEY_BITS.curve : keyBits !== undefined && keyBits < LEAST_KEY_BITS.rsa;
  if (isSmall) return "CERT_KEY_TOO_SMALL";
  // A root is trusted for being in the list, whatever it is signed with.
  if (issuer === certificate) return undefined;
  if (/md\d|sha1(?!\d)/i.test(signatureAlgorithm)) return "CERT_SIGNATURE_TOO_WEAK";
  return issuer && weaknessOf(issuer);
}
