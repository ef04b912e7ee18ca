import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createSecureContext, type SecureContext } from "node:tls";

const CA = ["-addext", "basicConstraints=critical,CA:TRUE", "-addext", "keyUsage=critical,keyCertSign"];

/** A root, an intermediate and sites' certificates under it, as on the web. The keys last as long as `folder`. */
export function createAuthority(folder: string) {
  const openssl = (...args: string[]) =>
    execFileSync("openssl", args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
  const certify = (name: string, ...args: string[]) =>
    openssl("req", "-x509", "-days", "2", "-subj", `/CN=${name}`, ...args);
  const newKey = (name: string) => ["-newkey", "rsa:2048", "-nodes", "-keyout", `${name}.key`, "-out", `${name}.pem`];
  const signedBy = (name: string) => ["-CA", `${name}.pem`, "-CAkey", `${name}.key`];

  certify("Benchmark root", ...newKey("root"), ...CA);
  certify("Benchmark intermediate", ...newKey("intermediate"), ...signedBy("root"), ...CA);
  const intermediate = readFileSync(join(folder, "intermediate.pem"), "utf8");
  // An elliptic key is the cheaper one for the sites to sign with.
  openssl("ecparam", "-name", "prime256v1", "-genkey", "-noout", "-out", "site.key");
  const key = readFileSync(join(folder, "site.key"));

  return {
    rootPath: join(folder, "root.pem"),
    contextFor(names: string[]): SecureContext {
      const extensions = [
        "basicConstraints=critical,CA:FALSE",
        "extendedKeyUsage=serverAuth",
        `subjectAltName=${names.map((name) => `DNS:${name}`).join(",")}`,
      ].flatMap((extension) => ["-addext", extension]);
      const cert = certify(names[0] ?? "", "-key", "site.key", ...signedBy("intermediate"), ...extensions);
      return createSecureContext({ key, cert: cert + intermediate });
    },
  };
}
