/** Reads a request's body as bytes, within the size limit before and after decompression. */

import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate } from "node:zlib";
import { quote } from "../../aep/api-error.js";
import { cancelled } from "../../aep/call-errors.js";
import { MAX_REQUEST_BYTES } from "../../aep/limits.js";
import { requestTooLarge } from "../../aep/request-errors.js";
import { invalidBody, unsupportedMedia } from "../http-errors.js";

const decompressors = new Map([
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  ["deflate", promisify(inflate)],
  ["br", promisify(brotliDecompress)],
]);

export async function readBody(request: IncomingMessage): Promise<Buffer> {
  if (Number(request.headers["content-length"]) > MAX_REQUEST_BYTES) throw requestTooLarge();
  const bytes = await collect(request);
  const coding = request.headers["content-encoding"]?.toLowerCase() || "identity";
  if (bytes.length === 0 || coding === "identity") return bytes;
  const decompress = decompressors.get(coding);
  if (!decompress) {
    throw unsupportedMedia(`The Content-Encoding ${quote(coding)} is unknown; use gzip.`);
  }
  return decompress(bytes, { maxOutputLength: MAX_REQUEST_BYTES }).catch((error: unknown) => {
    throw error instanceof RangeError ? requestTooLarge() : invalidBody(`is not valid ${coding}`);
  });
}

/** Past the limit the rest is read and dropped: a client that cannot finish may miss the answer. */
function collect(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on("data", (chunk: Buffer) => {
      if (length > MAX_REQUEST_BYTES) return;
      length += chunk.length;
      if (length > MAX_REQUEST_BYTES) reject(requestTooLarge());
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", () => reject(cancelled()));
  });
}
