export { EPUB, GUIDE_DOCX, makeZip } from "../../packages/convert/src/documents/fixtures/office.ts";
export { makePdf, REPORT_PDF } from "../../packages/convert/src/documents/fixtures/pdf.ts";

export const REPORT_MARKDOWN = [
  "# Annual report",
  "The fleet landed more fish than in any earlier season, and burned less fuel.",
  "## Outlook",
  "Two more boats will join next year.",
].join("\n\n");

export const SHOP_PAGE = `<!doctype html><title>Tackle shop</title>
<nav><a href="/">Home</a></nav>
<main>
  <h1>Tackle shop</h1>
  <p>We have sold <b>hooks</b> and lines to the boats of this harbour for more than forty years.</p>
  <img src="/shop.png" alt="The shop">
  <section id="delivery" data-days="2">
    <h2>Delivery</h2>
    <p>Orders leave the warehouse every morning. They reach most harbours within two days.</p>
  </section>
  <section id="refunds" data-days="30">
    <h2>Refunds</h2>
    <p>Send back anything unused within thirty days. We pay the refund to the card that you used.</p>
  </section>
</main>`;
