/**
 * The wires between members and instances. Every member is known only by a relay on loopback,
 * which can hold back what passes through it, so a partition needs no privilege.
 */

import { once } from "node:events";
import { connect, createServer, type Server, type Socket } from "node:net";
import { loopback } from "../../../src/embedded/port.js";

/** A member's own port, or the address that an instance connects from. */
export type Party = string;

export interface Passage {
  from: Party;
  to: Party;
  bytes: Buffer;
}

export type Rule = (passage: Passage) => boolean;

/** Whatever would cross from these parties to any other, or back. */
export const across =
  (side: Party[]): Rule =>
  ({ from, to }) =>
    side.includes(from) !== side.includes(to);

/** With test commands on, a mongod gives its own port in its greeting. */
function callerOf(socket: Socket, greeting: Buffer): Party {
  const member = /hostInfo.{5}[^\0]*:(\d+)\0/s.exec(greeting.toString("latin1"));
  return member?.[1] ?? String(socket.remoteAddress);
}

export class Network {
  private readonly holding = new Map<Rule, Promise<void>>();
  private readonly refusing = new Set<Rule>();
  private readonly relays: Server[] = [];
  private readonly sockets = new Set<Socket>();

  async relay(publicPort: number, memberPort: number) {
    const relay = createServer({ noDelay: true }, (caller) => {
      this.track(caller).once("data", (greeting) => {
        caller.pause().unshift(greeting);
        const member = this.track(connect({ host: loopback, port: memberPort, noDelay: true }));
        const party = callerOf(caller, greeting);
        void this.carry(caller, member, { from: party, to: String(memberPort) });
        void this.carry(member, caller, { from: String(memberPort), to: party });
      });
    });
    this.relays.push(relay);
    await once(relay.listen(publicPort, loopback), "listening");
  }

  /** As when packets are dropped: silence, and once it heals, late delivery. Returns the cure. */
  hold(rule: Rule) {
    let release = () => {};
    this.holding.set(rule, new Promise((resolve) => (release = resolve)));
    return () => {
      this.holding.delete(rule);
      release();
    };
  }

  /** As when a firewall rejects: each connection is closed at its next byte. Returns the cure. */
  refuse(rule: Rule) {
    this.refusing.add(rule);
    return () => void this.refusing.delete(rule);
  }

  close() {
    for (const relay of this.relays) relay.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private track(socket: Socket) {
    this.sockets.add(socket);
    return socket.on("error", () => {}).once("close", () => this.sockets.delete(socket));
  }

  private async carry(source: Socket, sink: Socket, ends: Omit<Passage, "bytes">) {
    try {
      for await (const bytes of source) {
        const passage = { ...ends, bytes };
        if ([...this.refusing].some((rule) => rule(passage))) break;
        await this.passable(passage);
        sink.write(bytes);
      }
    } catch {
      // A reset is passed on as a close.
    }
    await this.passable({ ...ends, bytes: Buffer.alloc(0) });
    sink.end();
  }

  private async passable(passage: Passage) {
    for (const [rule, released] of this.holding) {
      if (rule(passage)) await released;
    }
  }
}
