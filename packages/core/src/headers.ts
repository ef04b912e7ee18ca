const CONNECTION_HEADER =
  /^(connection|content-length|expect|http2-settings|keep-alive|proxy-(authorization|connection)|te|trailer|transfer-encoding|upgrade)$/i;

/**
 * Headers about one connection, which the fetcher sets itself. Callers often include them when copying from a browser.
 */
export const isConnectionHeader = (name: string): boolean => CONNECTION_HEADER.test(name);
