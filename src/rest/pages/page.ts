/** Something that the HTTP port serves beside the API. */

import type { IncomingMessage, OutgoingHttpHeaders } from "node:http";

export interface Page {
  /** 200 if absent. */
  status?: number;
  type: string;
  body: string | Buffer;
  headers?: OutgoingHttpHeaders;
}

export type Pages = Record<string, (request: IncomingMessage) => Page | Promise<Page>>;
