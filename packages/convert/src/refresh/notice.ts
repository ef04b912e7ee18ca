import type { Document } from "domhandler";
import { surveyPage } from "../quality/survey.ts";
import { PARAGRAPH, SENTENCE } from "../quality/text-length.ts";

const LONGEST_NOTICE = 3 * PARAGRAPH;
const MOVING =
  /redire[ck]|redirig|\bmoved\b|relocated|forwarded|new (?:address|location|url|home|site)|taken (?:there|to)|taking you|weiter(?:ge)?leit|umge(?:zogen|leitet)|déménag|déplacé|trasladad|reindirizz|trasferit|door(?:gestuurd|verwezen)|verhuisd|przekier|přesměr|omdirig|yönlendir|перенаправ|переадрес|переехал|跳[转轉]|重定向|[迁遷]移|リダイレクト|移[動転]|転送|이동/i;
const DOWNLOADING =
  /download|herunterlad|télécharg|descarg|baixa|scarica|pobier|скач|загрузк|下[载載]|ダウンロード|다운로드/i;

/** What a page with little text says, apart from its site's menus and footer. */
export interface Notice {
  length: number;
  saysMoved: boolean;
  saysDownload: boolean;
  /** As written. */
  hrefs: string[];
}

/** Gives nothing for a page with more text than a notice has. */
export function readNotice(root: Document): Notice | undefined {
  const survey = surveyPage(root, LONGEST_NOTICE);
  if (!survey) return undefined;
  const lines = survey.lines.filter(({ inNoscript }) => !inNoscript);
  const text = survey.lines.map((line) => line.text).join(" ");
  return {
    // Unmarked menus are links too, so link text counts for less.
    length: lines.reduce((sum, { prose, links }) => sum + prose + links / 4, 0),
    saysMoved: MOVING.test(text),
    saysDownload: DOWNLOADING.test(text),
    hrefs: survey.contentElements.flatMap(({ name, attribs }) => (name === "a" && attribs.href) || []),
  };
}

/** Whether the page is only there to lead elsewhere. */
export function isStub({ length, saysMoved }: Notice, linksToTarget: boolean): boolean {
  return saysMoved || length < (linksToTarget ? PARAGRAPH : 2 * SENTENCE);
}
