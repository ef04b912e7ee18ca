// Compiles the SDK into packages/client/dist, or into the folder given. The output is committed, because Node does not
// strip types under node_modules, and a build at install would make a git install fetch every development tool.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { fileURLToPath } from "node:url";

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const outDir = process.argv[2] ?? at("packages/client/dist");

if (!process.argv[2]) rmSync(outDir, { recursive: true, force: true });
const args = ["--project", at("packages/client"), "--outDir", outDir];
const { status, error } = spawnSync(at("node_modules/.bin/tsc"), args, { stdio: "inherit" });
if (error) console.error(`Could not run tsc: ${error.message}. Run "npm run setup" first.`);
process.exit(status ?? 1);
