/**
 * Clients that do as little as they can. They share the machine with what they measure, and a
 * full gRPC or HTTP client would cost more than the server does.
 */

import { connect as connectHttp2 } from "node:http2";
import { connect as connectTcp, type Socket } from "node:net";
import type { Request } from "./calls.js";

export type Transport = "gRPC" | "REST";

interface Client {
  /** Rejects unless the call succeeds. */
  send(request: Request): Promise<Buffer>;
  close(): void;
}

const GRPC_CONNECTIONS = 4;

export function grpcClient(address: string): Client {
  const sessions = Array.from({ length: GRPC_CONNECTIONS }, () =>
    connectHttp2(`http://${address}`),
  );
  let turn = 0;
  const send = ({ rpc, message, token }: Request) =>
    new Promise<Buffer>((resolve, reject) => {
      const frame = Buffer.concat([Buffer.alloc(5), message]);
      frame.writeUInt32BE(message.length, 1);
      const headers = {
        ":method": "POST",
        ":path": rpc,
        "content-type": "application/grpc",
        te: "trailers",
        ...(token && { authorization: `Bearer ${token}` }),
      };
      const chunks: Buffer[] = [];
      const conclude = (fields: Record<string, unknown>): void => {
        const status = fields["grpc-status"];
        if (status !== undefined && status !== "0") {
          reject(new Error(`${rpc}: ${fields["grpc-message"]}`));
        }
      };
      turn = (turn + 1) % GRPC_CONNECTIONS;
      sessions[turn]
        ?.request(headers)
        .on("response", conclude)
        .on("trailers", conclude)
        .on("data", (chunk: Buffer) => chunks.push(chunk))
        .on("end", () => resolve(Buffer.concat(chunks)))
        .on("error", reject)
        .end(frame);
    });
  function close(): void {
    for (const session of sessions) session.close();
  }
  return { send, close };
}

export function restClient(url: string): Client {
  const { hostname, port, host } = new URL(url);
  const idle: Socket[] = [];
  const send = ({ line, body, token }: Request) =>
    new Promise<Buffer>((resolve, reject) => {
      const socket =
        idle.pop() ?? connectTcp({ host: hostname, port: Number(port), noDelay: true });
      let received: Buffer = Buffer.alloc(0);
      const onData = (chunk: Buffer): void => {
        received = received.length > 0 ? Buffer.concat([received, chunk]) : chunk;
        const headEnd = received.indexOf("\r\n\r\n");
        const head = received.toString("latin1", 0, headEnd);
        const answer = received.subarray(headEnd + 4);
        const length = Number(/content-length: (\d+)/i.exec(head)?.[1] ?? 0);
        if (headEnd < 0 || answer.length < length) return;
        idle.push(socket.off("data", onData).off("error", reject));
        if (head.startsWith("HTTP/1.1 2")) resolve(answer);
        else reject(new Error(`${line}: ${answer}`));
      };
      const size = Buffer.byteLength(body);
      const content = `content-type: application/json\r\ncontent-length: ${size}`;
      const access = token ? `authorization: Bearer ${token}\r\n` : "";
      socket.on("data", onData).on("error", reject);
      socket.write(`${line} HTTP/1.1\r\nhost: ${host}\r\n${access}${content}\r\n\r\n${body}`);
    });
  function close(): void {
    for (const socket of idle) socket.destroy();
  }
  return { send, close };
}
