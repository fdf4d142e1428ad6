/** `--webhook`: a listener that posts each change, signed as Standard Webhooks says. */

import { Webhook } from "standardwebhooks";
import type { Listener } from "../../call/definition.js";
import { heardJson, resourceOf } from "../../methods/history/heard.js";
import type { Api } from "../../model/api.js";

const EVENTS = {
  CREATE: "created",
  UPDATE: "updated",
  DELETE: "deleted",
  UNDELETE: "undeleted",
  MOVE: "moved",
  ERASE: "erased",
};

/** No error names the URL, whose path or query may be a secret too. */
export function webhookListener(api: Api, url: string, secret: string): Listener {
  const signer = new Webhook(secret);
  return async (change, { signal }) => {
    const { singular } = resourceOf(api, change.resourceType);
    const type = `${singular.replaceAll("-", "_")}.${EVENTS[change.kind]}`;
    const body = JSON.stringify({
      type,
      timestamp: change.changeTime,
      data: heardJson(api, change),
    });
    const id = change.path.replace("history/", "");
    const now = new Date();
    const headers = {
      "content-type": "application/json",
      "webhook-id": id,
      "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
      "webhook-signature": signer.sign(id, now, body),
    };
    const response = await fetch(url, {
      method: "POST",
      redirect: "manual",
      headers,
      body,
      signal,
    });
    await response.body?.cancel();
    if (!response.ok) throw new Error(`The receiver answered with HTTP ${response.status}`);
  };
}
