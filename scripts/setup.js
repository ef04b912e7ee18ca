// Installs the dependencies, unless they are current. Plain JavaScript with no imports but Node's own, for Node 20.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const STAMP = "node_modules/.longline-setup";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const read = (path) => readFileSync(path, "utf8");
const manifestOf = (folder) => JSON.parse(read(join(folder, "package.json")));
const foldersIn = (parent) => readdirSync(parent).map((name) => join(parent, name));
const workspace = [".", "test", ...foldersIn("apps"), ...foldersIn("packages")].filter((folder) =>
  existsSync(join(folder, "package.json")),
);

function fingerprint() {
  const files = ["pnpm-lock.yaml", "pnpm-workspace.yaml", ...workspace.map((folder) => join(folder, "package.json"))];
  const inputs = [process.platform, process.arch, ...files.map(read)];
  return createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
}

function hasItsDependencies(folder) {
  const { dependencies, devDependencies } = manifestOf(folder);
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => existsSync(join(folder, "node_modules", name)));
}

function install() {
  console.error("Installing Longline's dependencies.");
  rmSync(STAMP, { force: true });
  // One install serves `npm start` and `npm test`, so NODE_ENV must not leave the test tools out.
  const { NODE_ENV: _, ...env } = process.env;
  const { status, error } = spawnSync(
    "npx",
    ["--yes", manifestOf(".").packageManager, "install", "--frozen-lockfile"],
    {
      // With CI set, pnpm replaces a node_modules that npm made without stopping to ask.
      env: { ...env, CI: "true" },
      // Standard output is kept for the command that follows.
      stdio: ["ignore", 2, 2],
      shell: process.platform === "win32",
    },
  );
  if (status !== 0) {
    console.error(`The install failed${error ? `: ${error.message}` : ""}. Run "npm run setup" to try again.`);
    process.exit(status ?? 1);
  }
  writeFileSync(STAMP, fingerprint());
}

const current = existsSync(STAMP) && read(STAMP) === fingerprint() && workspace.every(hasItsDependencies);
if (!current) install();
