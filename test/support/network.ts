// A network on loopback that can be cut between chosen processes, with no need of root.
import { once } from 'node:events';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** Whether the process holds the far end of this connection. */
function isFrom(pid: number, { remotePort, localPort }: Socket): boolean {
  const hex = (port = 0) => `:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  const rows = readFileSync('/proc/net/tcp', 'latin1')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const inode = rows.find(([, from, to]) => from?.endsWith(hex(remotePort)) && to.endsWith(hex(localPort)))?.[9];
  return readdirSync(`/proc/${pid}/fd`).some((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`) === `socket:[${inode}]`;
    } catch {
      return false;
    }
  });
}

interface Link {
  readonly client: Socket;
  readonly upstream: Socket;
  readonly serverPid: () => number;
  isCut: boolean;
}

export class Network {
  private readonly links = new Set<Link>();
  private readonly relays = [];
  private sides: [number[], number[]] = [[], []];

  /** Returns the port by which the server is reached over this network. */
  async attach(port: number, serverPid: () => number): Promise<number> {
    const relay = createServer({ noDelay: true }, (client) => {
      const link = { client, upstream: connect({ port, host: '127.0.0.1', noDelay: true }), serverPid, isCut: false };
      this.links.add(link);
      this.cutIfAcross(link);
      for (const [from, to] of [
        [client, link.upstream],
        [link.upstream, client],
      ]) {
        from.on('data', (bytes) => link.isCut || to.write(bytes)).on('error', () => {});
        from.on('close', () => link.isCut || this.drop(link));
      }
    });
    this.relays.push(relay);
    await once(relay.listen(0, '127.0.0.1'), 'listening');
    return (relay.address() as AddressInfo).port;
  }

  /** Whatever one side sends to the other is lost, with no word to either. Other processes still reach both. */
  partition(onePids: number[], otherPids: number[]): void {
    this.sides = [onePids, otherPids];
    for (const link of this.links) this.cutIfAcross(link);
  }

  heal(): void {
    this.sides = [[], []];
    for (const link of this.links) if (link.isCut) this.drop(link);
  }

  close(): void {
    for (const link of this.links) this.drop(link);
    for (const relay of this.relays) relay.close();
  }

  private cutIfAcross(link: Link): void {
    const side = this.sides.findIndex((pids) => pids.includes(link.serverPid()));
    link.isCut ||= side >= 0 && this.sides[1 - side].some((pid) => isFrom(pid, link.client));
  }

  private drop(link: Link): void {
    this.links.delete(link);
    link.client.destroy();
    link.upstream.destroy();
  }
}
