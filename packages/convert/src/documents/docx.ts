import { LonglineError, messageOf } from "@longline/core/light";
import { decodeXML } from "entities";
import { strFromU8, zipSync } from "fflate";
import mammoth from "mammoth";
import { metadataOf, type ReadDocument, unreadable } from "./document.ts";
import { assertFewElements, assertFewRepeats, tooLarge } from "./docx-size.ts";
import { replaceMammothsXmlReader } from "./docx-xml.ts";
import { unzip } from "./zip.ts";

const MIB = 2 ** 20;
const MAX_XML_BYTES = 24 * MIB;
// In base64, that is as much as a page of HTML may hold.
const MAX_IMAGE_BYTES = 24 * MIB;
const XML_PART = /\.(xml|rels)$/i;
const IMAGE_PART = /(^|\/)media\//i;

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  ...["Quote", "Intense Quote", "Block Text"].map((name) => `p[style-name='${name}'] => blockquote > p:fresh`),
  ...["Code", "Source Code", "HTML Preformatted", "Preformatted Text"].map(
    (name) => `p[style-name='${name}'] => pre:separator('\\n')`,
  ),
  ...["HTML Code", "Verbatim Char"].map((name) => `r[style-name='${name}'] => code`),
];

replaceMammothsXmlReader();

/** Reads a Word document. Pictures are unpacked only with `keepImages`, as `data:` URLs. */
export async function readDocx(bytes: Uint8Array, { keepImages = false } = {}): Promise<ReadDocument> {
  try {
    const parts = unpack(bytes, keepImages);
    const metadata = propertiesOf(parts["docProps/core.xml"]);
    assertFewElements(Object.entries(parts).flatMap(([name, xml]) => (XML_PART.test(name) ? [xml] : [])));
    const pictures = createPictureReader();
    // Zipped again, so that mammoth can open only the entries whose size was checked.
    const buffer = Buffer.from(zipSync(parts, { level: 0 }).buffer);
    const { value: html, messages } = await mammoth.convertToHtml(
      { buffer },
      {
        styleMap: STYLES,
        // A style map inside the file could write any element.
        includeEmbeddedStyleMap: false,
        externalFileAccess: false,
        convertImage: keepImages ? pictures.convert : withoutData,
        transformDocument: assertFewRepeats,
      },
    );
    if (pictures.areTooLarge()) throw tooLarge(`it shows more than ${MAX_IMAGE_BYTES / MIB} MiB of pictures`);
    const warnings = messages.some(({ type }) => type === "error")
      ? ["Some pictures of the Word document are outside the file or damaged, and were left out."]
      : [];
    if (!/>\s*[^<\s]/.test(html)) warnings.push("The Word document holds no text.");
    return { html, metadata, warnings };
  } catch (error) {
    if (error instanceof LonglineError) throw error;
    throw unreadable(`The Word document is damaged and cannot be read (${messageOf(error).slice(0, 200)}).`, error);
  }
}

const withoutData = mammoth.images.imgElement(async () => ({ src: "data:image/png;base64," }));

/** A picture counts each time that it is shown. mammoth asks for them one by one, and would swallow an error. */
function createPictureReader() {
  let bytes = 0;
  const areTooLarge = () => bytes > MAX_IMAGE_BYTES;
  const convert = mammoth.images.imgElement(async (image) => {
    if (areTooLarge()) return { src: "" };
    const data = await image.readAsBuffer();
    bytes += data.length;
    return { src: `data:${image.contentType};base64,${data.toString("base64")}` };
  });
  return { convert, areTooLarge };
}

function unpack(bytes: Uint8Array, keepImages: boolean) {
  const left = { text: MAX_XML_BYTES, pictures: MAX_IMAGE_BYTES };
  return unzip(bytes, (name, sizeBytes) => {
    const kind = XML_PART.test(name) ? "text" : "pictures";
    if (kind === "pictures" && !(keepImages && IMAGE_PART.test(name))) return false;
    left[kind] -= sizeBytes;
    if (left[kind] >= 0) return true;
    const limitMib = (kind === "text" ? MAX_XML_BYTES : MAX_IMAGE_BYTES) / MIB;
    throw tooLarge(`it unpacks to more than ${limitMib} MiB of ${kind}`);
  });
}

function propertiesOf(part: Uint8Array | undefined) {
  const xml = part ? strFromU8(part.subarray(0, 64 * 1_024)) : "";
  const read = (tag: string) => decodeXML(new RegExp(`<${tag}(?: [^<>/]*)?>([^<]*)`).exec(xml)?.[1] ?? "");
  return metadataOf({
    title: read("dc:title"),
    description: read("dc:description") || read("dc:subject"),
    author: read("dc:creator"),
    keywords: read("cp:keywords"),
    language: read("dc:language"),
  });
}
