import { setImmediate } from "node:timers/promises";
import type { getDocumentProxy } from "unpdf";
import { linesOf, type Page, type Span } from "./layout/lines.ts";

export type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;
type PdfPage = Awaited<ReturnType<Pdf["getPage"]>>;
type TextContent = Awaited<ReturnType<PdfPage["getTextContent"]>>;
type TextItem = Extract<TextContent["items"][number], { str: string }>;
type Font = { name?: string };
type Face = Pick<Span, "isBold" | "isMono">;

// The short names are TeX's and URW's.
const BOLD = /bold|black|heavy|demi|-medi(ital)?$|(^|\+)(cm|sf|ec)(ss)?bx?(ti|sl)?\d/i;
const MONO = /mono(?!type)|courier|consol|menlo|typewriter|nimbusmon|(^|\+)(cm|sf|ec)(sl|i)?tt\d/i;
const PLAIN: Face = { isBold: false, isMono: false };

export function createPageReader(pdf: Pdf): (number: number) => Promise<Page> {
  const faces = new Map<string, Face>();

  /** Fonts get their names only when a page is drawn, so that is done just for pages that bring new ones. */
  async function learnFaces(page: PdfPage, { styles }: TextContent): Promise<void> {
    const unknown = Object.keys(styles).filter((id) => !faces.has(id));
    // Without the names there is no bold or code, but the text is still whole.
    if (unknown.some((id) => !page.commonObjs.has(id))) {
      await page.getOperatorList().catch(() => {});
      // PDF.js provides the fonts a moment after the drawing.
      await setImmediate();
    }
    for (const id of unknown) {
      const font: Font = (page.commonObjs.has(id) && page.commonObjs.get(id)) || {};
      const name = font.name ?? "";
      faces.set(id, { isBold: BOLD.test(name), isMono: MONO.test(name) });
    }
  }

  return async (number) => {
    const page = await pdf.getPage(number);
    const content = await page.getTextContent();
    await learnFaces(page, content);
    const { transform, height } = page.getViewport({ scale: 1 });
    const spans = content.items
      .filter((item) => "str" in item)
      .map((item) => spanOf(item, transform, faces.get(item.fontName) ?? PLAIN));
    page.cleanup();
    return { number, height, lines: linesOf(spans, number) };
  };
}

/** Measures along and across the direction of writing, so that turned and vertical text forms lines like any other. */
function spanOf(item: TextItem, view: number[], face: Face): Span {
  const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0]: number[] = item.transform;
  const [va = 1, vb = 0, vc = 0, vd = -1, ve = 0, vf = 0] = view;
  const [pageX, pageY] = [va * e + vc * f + ve, vb * e + vd * f + vf];
  const isVertical = item.dir === "ttb";
  const angle = Math.atan2(vb * a + vd * b, va * a + vc * b) + (isVertical ? Math.PI / 2 : 0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const left = pageX * cos + pageY * sin;
  return {
    ...face,
    text: item.str.replace(/\p{Cc}/gu, " "),
    left,
    right: left + Math.abs(isVertical ? item.height : item.width),
    y: pageY * cos - pageX * sin,
    size: Math.round(Math.hypot(c, d) * 2) / 2 || 1,
  };
}
