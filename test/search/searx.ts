import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { file, startSite, status } from "../support/site.ts";
import { unpackDebian } from "../support/tools.ts";
import { until } from "../support/wait.ts";

const LIBRARIES = `babel brotli certifi chardet charset-normalizer click colorama dateutil flask flask-babel idna
  itsdangerous jinja2 langdetect lxml markupsafe pkg-resources pygments requests setproctitle six tz urllib3 werkzeug
  yaml`.split(/\s+/);
const OTHER_PACKAGES = ["python-babel-localedata", "libxslt1.1"];
const PAGE_SIZE = 10;

/** Only `web` takes a time range, and searx leaves out the engines that do not when it is given one. */
const ENGINES = {
  web: { categories: "general", time_range_support: true },
  news: { categories: "news" },
  pictures: { categories: "images" },
};

type Row = { url: string; title: string; content?: string };
/** The rows of each engine, or the HTTP status with which it fails. */
type Index = Partial<Record<keyof typeof ENGINES, Row[] | number>>;

/** Debian's searx on loopback. Its only engines read a local site, which `answer` fills. */
export async function startSearx() {
  const root = await unpackDebian("python3-searx", ...OTHER_PACKAGES, ...LIBRARIES.map((name) => `python3-${name}`));
  const requests: { engine: string; query: string | null; page: number }[] = [];
  let index: Index = {};
  const site = await startSite(({ path }) => {
    const { pathname, searchParams } = new URL(path, "http://engine");
    const [engine, page] = [pathname.slice(1), Number(searchParams.get("page"))];
    requests.push({ engine, query: searchParams.get("q"), page });
    const rows = index[engine] ?? [];
    if (typeof rows === "number") return status(rows);
    return file("application/json", JSON.stringify({ rows: rows.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE) }));
  });

  const folder = await mkdtemp(join(tmpdir(), "longline-searx-"));
  await writeFile(join(folder, "settings.yml"), JSON.stringify(settingsOf(root, site.origin)));
  // -S hides the installed Python packages, so that a library missing from the list fails on every machine.
  const child = spawn("/usr/bin/python3", ["-S", "-m", "searx.webapp"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "pipe"],
    env: {
      PYTHONPATH: join(root, "usr/lib/python3/dist-packages"),
      LD_LIBRARY_PATH: ["x86_64", "aarch64"].map((cpu) => join(root, `usr/lib/${cpu}-linux-gnu`)).join(":"),
      SEARX_SETTINGS_PATH: join(folder, "settings.yml"),
    },
  });
  const exited = once(child, "close");
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });

  async function close(): Promise<void> {
    child.kill();
    await Promise.all([exited, site.close()]);
    await rm(folder, { recursive: true });
  }

  const address = () => /Running on (http:\/\/127\.0\.0\.1:\d+)\s/.exec(log)?.[1];
  await until("searx to start", () => address() || child.exitCode !== null, 60_000).catch(() => undefined);
  const url = address();
  if (!url) {
    await close();
    throw new Error(`searx did not start:\n${log}`);
  }

  return {
    url,
    /** What searx asked of its engines since the last `answer`. */
    requests,
    answer(next: Index): void {
      index = next;
      requests.length = 0;
    },
    close,
  };
}

/** Complete, so none of the defaults apply: no public engine, plugin, autocomplete or checker. */
function settingsOf(root: string, engineOrigin: string) {
  const assets = join(root, "usr/share/python3-searx");
  return {
    general: { debug: false, instance_name: "searx" },
    search: { safe_search: 0, autocomplete: "", default_lang: "", ban_time_on_fail: 0, max_ban_time_on_fail: 0 },
    server: { port: 0, bind_address: "127.0.0.1", secret_key: "test", base_url: false, image_proxy: false },
    ui: {
      static_path: join(assets, "static"),
      templates_path: join(assets, "templates"),
      default_theme: "oscar",
      default_locale: "",
    },
    outgoing: { request_timeout: 30 },
    enabled_plugins: [],
    locales: { en: "English" },
    doi_resolvers: { local: engineOrigin },
    default_doi_resolver: "local",
    engines: Object.entries(ENGINES).map(([name, particulars]) => ({
      name,
      shortcut: name,
      engine: "json_engine",
      enable_http: true,
      paging: true,
      search_url: `${engineOrigin}/${name}?q={query}&page={pageno}`,
      results_query: "rows",
      url_query: "url",
      title_query: "title",
      content_query: "content",
      ...particulars,
    })),
  };
}
