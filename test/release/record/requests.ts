/** The two ways to talk to a release: to have it store something, and to note what it answers. */

import { lasting } from "../stages.js";
import type { Request } from "../visitor.js";

/** `retriable` gets the requests that are sent with an idempotency key. */
export function writer(visitor, retriable: Request[]) {
  async function send(line: string, body?: unknown, headers?: Record<string, string>) {
    const answer = await visitor.send({ line, body, headers });
    if (answer.status >= 300) throw new Error(`${line}: ${answer.body.detail}`);
    return answer.body;
  }
  function sendWithKey(line: string, body?: unknown, others = {}) {
    const headers = { ...others, "idempotency-key": `key-${retriable.length}` };
    retriable.push({ line, body, headers });
    return send(line, body, headers);
  }
  return { send, sendWithKey };
}

/** `note` gets each request with its answer. */
export function questioner(visitor, note) {
  async function ask(request: Request) {
    const answer = await visitor.send(request);
    note({ request, answer: lasting(answer) });
    return answer.body;
  }
  const get = (path: string) => ask({ line: `GET ${path}` });
  return {
    ask,
    get,
    /** For a resource that changes meanwhile, and so has another time and etag at each run. */
    async askUntimed(request: Request) {
      const answer = lasting(await visitor.send(request));
      const { update_time, etag, ...body } = answer.body;
      note({ request, answer: { ...answer, body } });
    },
    async turnPage(list: string) {
      const { next_page_token } = await get(list);
      if (!next_page_token) throw new Error(`${list} has no second page.`);
      await get(`${list}&page_token=${next_page_token}`);
    },
  };
}
