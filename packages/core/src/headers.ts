const CONNECTION_HEADER =
  /^(connection|content-length|expect|http2-settings|keep-alive|proxy-(authorization|connection)|te|trailer|transfer-encoding|upgrade)$/i;

/** These describe one connection, which the fetcher manages. They come along when headers are copied from a browser. */
export const isConnectionHeader = (name: string): boolean => CONNECTION_HEADER.test(name);
