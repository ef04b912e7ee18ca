// The published types describe an older version, with no `maxPrescanBytes`.
declare module "html-encoding-sniffer" {
  export default function sniff(
    bytes: Uint8Array,
    options?: {
      xml?: boolean;
      transportLayerEncodingLabel?: string;
      defaultEncoding?: string;
      maxPrescanBytes?: number;
    },
  ): string;
}
