import { createReadStream, createWriteStream, existsSync, globSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { findPackageJSON } from "node:module";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createBrotliDecompress } from "node:zlib";
import { unpackTar } from "modern-tar/fs";
import { fillOnce, privateFolder } from "./cache.ts";
import { type Executable, faultOf } from "./executable.ts";

const CHUNK_BYTES = 2 ** 20;
const SYSTEM_FONT_CONFIG = "/etc/fonts";
// The package's own configuration names folders under /tmp, where anyone can put a font.
const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">.</dir>
  <dir>/usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

/**
 * The Chromium in `@sparticuz/chromium`, or undefined where there is none. Only the package's archives are used:
 * its code unpacks to a fixed path that all users share, and its arguments turn off web security.
 */
export async function packagedChromium(): Promise<Executable | undefined> {
  const manifest = process.platform === "linux" && process.arch === "x64" ? findManifest() : undefined;
  if (!manifest) return undefined;
  const { version } = JSON.parse(await readFile(manifest, "utf8")) as { version: string };
  const cache = await privateFolder([
    join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "longline-browser"),
    join(tmpdir(), `longline-browser-${process.getuid?.()}`),
  ]);
  const folder = await fillOnce(cache, `chromium-${version}`, (draft) => unpack(join(dirname(manifest), "bin"), draft));

  const path = join(folder, "chromium");
  const env = { FONTCONFIG_PATH: hasSystemFonts() ? SYSTEM_FONT_CONFIG : join(folder, "fonts") };
  if ((await faultOf({ path, env })) === undefined) return { path, env };

  const libraries = [join(folder, "lib"), process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
  const withLibraries = { path, env: { ...env, LD_LIBRARY_PATH: libraries } };
  const fault = await faultOf(withLibraries);
  if (fault !== undefined) throw new Error(fault);
  return withLibraries;
}

function findManifest(): string | undefined {
  try {
    return findPackageJSON("@sparticuz/chromium", import.meta.url);
  } catch {
    // An image may leave it out.
    return undefined;
  }
}

function hasSystemFonts(): boolean {
  const hasConfig = existsSync(join(SYSTEM_FONT_CONFIG, "fonts.conf"));
  return hasConfig && globSync("/usr/share/fonts/**/*.{ttf,ttc,otf}").length > 0;
}

async function unpack(archives: string, folder: string): Promise<void> {
  const inflate = (name: string, to: NodeJS.WritableStream) =>
    pipeline(createReadStream(join(archives, name)), createBrotliDecompress({ chunkSize: CHUNK_BYTES }), to);
  const untar = (name: string, into: string) => inflate(name, unpackTar(into));

  const fonts = join(folder, "fonts");
  await mkdir(fonts);
  await untar("fonts.tar.br", fonts);
  await writeFile(join(fonts, "fonts.conf"), FONT_CONFIG);
  await untar("al2023.tar.br", folder);
  await untar("swiftshader.tar.br", folder);
  await inflate("chromium.br", createWriteStream(join(folder, "chromium"), { mode: 0o700, flush: true }));
}
