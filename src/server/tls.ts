/** Reads the TLS files, and tries them before either port is opened. */

import { X509Certificate } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createSecureContext } from "node:tls";
import { messageOf } from "../aep/api-error.js";
import type { Tls } from "../call/endpoint.js";
import type { Settings } from "./settings.js";

export async function loadTls({
  tlsCert,
  tlsKey,
  tlsClientCa,
}: Settings): Promise<Tls | undefined> {
  if (!tlsCert || !tlsKey) return undefined;
  try {
    const certificate = await readFile(tlsCert);
    const key = await readFile(tlsKey);
    const clientAuthority = tlsClientCa ? await readFile(tlsClientCa) : undefined;
    createSecureContext({ cert: certificate, key });
    // Node would take a file with no certificate in it, and then refuse every client.
    if (clientAuthority) new X509Certificate(clientAuthority);
    return { certificate, key, clientAuthority };
  } catch (error) {
    throw new Error(
      `--tls-cert, --tls-key and --tls-client-ca must be matching PEM files: ${messageOf(error)}.`,
    );
  }
}
