import type { MongoClient } from 'mongodb';

export const HEARTBEAT_MS = 1000;
/** Well under the ten seconds of silence after which members elect another primary. */
const SILENT_AFTER_MS = 3 * HEARTBEAT_MS;

/** The parts of MongoDB's answer to `hello` that say how its replica set stands. */
interface Hello {
  readonly setName?: string;
  readonly me?: string;
  readonly primary?: string;
  readonly isWritablePrimary?: boolean;
  readonly hosts?: readonly string[];
  readonly passives?: readonly string[];
  readonly arbiters?: readonly string[];
  readonly lastWrite?: Readonly<Record<'opTime' | 'majorityOpTime', { readonly t?: number } | undefined>>;
}

/** What the members have lately told this process, in the heartbeats that the driver gets from each. */
export class ReplicaSetView {
  /** False for a standalone server and for a router. */
  isReplicaSet = false;
  private readonly heard = new Map<string, { hello: Hello; at: number }>();

  constructor(client: Pick<MongoClient, 'on'>) {
    client.on('serverHeartbeatSucceeded', ({ connectionId, reply }) => {
      this.isReplicaSet ||= reply.setName !== undefined;
      this.heard.set(connectionId, { hello: reply, at: performance.now() });
    });
    client.on('serverHeartbeatFailed', ({ connectionId }) => this.heard.delete(connectionId));
  }

  get hasPrimary(): boolean {
    return !this.isReplicaSet || this.members().some((member) => member.isWritablePrimary);
  }

  /**
   * Names the primary and its term if its majority view is sure to hold every acknowledged write, and is null if not.
   * That takes a majority that follows it, and a write of its own term that has reached a majority.
   */
  undisputedPrimary(): string | null {
    if (!this.isReplicaSet) return 'the only server';
    const members = this.members();
    const [primary, rival] = members.filter((member) => member.isWritablePrimary);
    if (!primary || rival) return null;

    const { me, hosts = [], passives = [], arbiters = [], lastWrite } = primary;
    const followers = members.filter((member) => member.primary === me).length;
    const hasMajority = 2 * followers > hosts.length + passives.length + arbiters.length;
    const term = lastWrite?.opTime?.t;
    return hasMajority && lastWrite?.majorityOpTime?.t === term ? `${me} ${term}` : null;
  }

  private members(): Hello[] {
    const since = performance.now() - SILENT_AFTER_MS;
    // By each member's own name, since a URL may reach one under two.
    const byName = new Map<string | undefined, Hello>();
    for (const { hello, at } of this.heard.values()) if (at > since) byName.set(hello.me, hello);
    return [...byName.values()];
  }
}
