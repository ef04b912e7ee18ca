import { type Element, isText } from "domhandler";
import type { Evidence } from "./evidence.ts";
import type { Check, JudgedPage } from "./rating.ts";

/** Marks that only a vendor's challenge or denial has. The scripts it adds to pages it lets through are not among them. */
interface Vendor {
  name: string;
  header?: [name: string, value: RegExp];
  id?: RegExp;
  /** The address of a script, frame, form or refresh. */
  address?: RegExp;
  script?: RegExp;
  title?: RegExp;
}

const VENDORS: Vendor[] = [
  {
    name: "Cloudflare",
    header: ["cf-mitigated", /challenge/i],
    id: /^(?:cf-challenge-running|challenge-error-text|cf-please-wait)$/,
    address: /[?&]__cf_chl_\w+=/,
    script: /\b_cf_chl_opt\s*=/,
    title: /^attention required! \| cloudflare$|used cloudflare to restrict access$/,
  },
  { name: "Akamai", id: /^sec-(?:if-cpt-container|cpt-if)$/, address: /\/_sec\/cp_challenge\// },
  {
    name: "Imperva",
    id: /^distil(?:CaptchaForm|IdentificationBlock)$/,
    address: /\/_Incapsula_Resource\?(?!SWJIYLWA)/,
  },
  { name: "DataDome", address: /\.captcha-delivery\.com\// },
  { name: "PerimeterX", id: /^px-captcha$/, address: /\/captcha\.px-(?:cdn|cloud)\.net\// },
  { name: "AWS WAF", header: ["x-amzn-waf-action", /challenge|captcha/i], script: /\bwindow\.gokuProps\s*=/ },
  {
    name: "Sucuri",
    header: ["x-sucuri-block", /./],
    script: /\bsucuri_cloudproxy_js\s*=/,
    title: /^sucuri website firewall - access denied$/,
  },
  { name: "Anubis", id: /^anubis_(?:challenge|version)$/, address: /\/\.within\.website\/x\/cmd\/anubis\// },
  { name: "Vercel", header: ["x-vercel-mitigated", /challenge|deny/i], title: /^vercel security checkpoint$/ },
  { name: "DDoS-Guard", address: /\/\.well-known\/ddos-guard\/(?:js-challenge|ddg-captcha)/ },
  { name: "SiteGround", address: /\/\.well-known\/sgcaptcha\// },
  { name: "Amazon", address: /\/errors(?:_page)?\/validateCaptcha/ },
];

// Among those marks, the ones of a page that asks for a person, and of one that asks for nothing.
const CAPTCHA_MARK =
  /^px-captcha$|distilCaptchaForm|captcha-delivery\.com\/(?:c\.js|captcha)|captcha\.px-|ddg-captcha|validateCaptcha|\bcType:\s*['"]interactive|captcha\.awswaf\.com/;
const DENIAL_TITLE = /^attention required!|to restrict access$|access denied$/;

const SCRIPT_CHARACTERS_READ = 4000;

export function vendorInHeaders({ headers }: JudgedPage): string | undefined {
  return headers && VENDORS.find(({ header }) => header?.[1].test(headers[header[0]] ?? ""))?.name;
}

/** What a browser would have to get past, on a page whose headers or markup name a vendor. */
export function vendorsCheck({ headers = {} }: JudgedPage, evidence: Evidence | undefined): Check {
  const marks = evidence?.elements.flatMap((element) => [
    ...[element.attribs.id ?? [], addressOf(element)].flat(),
    element.name === "script" ? scriptOpening(element) : "",
  ]);
  if (/captcha/i.test(headers["x-amzn-waf-action"] ?? "") || marks?.some((mark) => CAPTCHA_MARK.test(mark)))
    return "captcha";
  const isDenial = headers["x-sucuri-block"] || /deny/i.test(headers["x-vercel-mitigated"] ?? "");
  return isDenial || DENIAL_TITLE.test(evidence?.title ?? "") ? "refusal" : "script";
}

export function vendorInMarkup({ elements, title }: Evidence): string | undefined {
  const ids = elements.flatMap(({ attribs }) => attribs.id ?? []);
  const addresses = elements.flatMap(addressOf);
  const scripts = elements.filter(({ name }) => name === "script").map(scriptOpening);
  const has = (texts: string[], mark: RegExp | undefined) =>
    mark !== undefined && texts.some((text) => mark.test(text));
  return VENDORS.find(
    (vendor) =>
      has(ids, vendor.id) ||
      has(addresses, vendor.address) ||
      has(scripts, vendor.script) ||
      has([title], vendor.title),
  )?.name;
}

function addressOf({ name, attribs }: Element): string | [] {
  if (name === "script" || name === "iframe") return attribs.src ?? [];
  if (name === "meta" && attribs["http-equiv"] !== undefined) return attribs.content ?? [];
  return name === "form" ? (attribs.action ?? []) : [];
}

export function scriptOpening({ children: [source] }: Element): string {
  return source && isText(source) ? source.data.slice(0, SCRIPT_CHARACTERS_READ) : "";
}
