// Puts a workload on a server with wrk, and fails if the answers are not the right ones.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { spawnChild } from './servers.js';

export const CONNECTIONS = 32;

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const methodOf = ({ body }) => (body === undefined ? 'GET' : 'POST');

export function send(server, request) {
  const { path, headers, body } = request;
  const signal = AbortSignal.timeout(30_000);
  return fetch(server.url + path, { method: methodOf(request), headers, body, redirect: 'manual', signal });
}

function bytesOf(request, host) {
  const { path, body } = request;
  const headers = { host, ...request.headers, ...(body && { 'content-length': Buffer.byteLength(body) }) };
  const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${methodOf(request)} ${path} HTTP/1.1\r\n${lines.join('')}\r\n${body ?? ''}`;
}

/**
 * A workload has `kinds` of answer, each a status and a text that its Location or body holds, and `requests`.
 * A request has a `path`, `headers`, perhaps a `body`, the index of its `kind`, and perhaps a closer `check`.
 */
export class Load {
  position = 0;

  constructor(server, workload, file) {
    Object.assign(this, { server, workload, file });
    const { kinds, requests } = workload;
    const { host } = new URL(server.url);
    const fields = [kinds.length, ...kinds.flat(), ...requests.flatMap((it) => [it.kind + 1, bytesOf(it, host)])];
    writeFileSync(file, `${fields.join('\0')}\0`);
  }

  /** Matches each of the first requests with its own answer, which wrk cannot do. */
  async checkSample() {
    const { kinds, requests, sample = 100 } = this.workload;
    for (const request of requests.slice(0, sample)) {
      const response = await send(this.server, request);
      const body = await response.text();
      const [status, expected] = kinds[request.kind];
      const isRight = response.status === status && (response.headers.get('location') ?? body).includes(expected);
      assert(isRight, `${request.path} answered ${response.status} ${body.slice(0, 300)}`);
      request.check?.(body, response.headers);
    }
  }

  async run(seconds) {
    const { server, workload } = this;
    const { connections = CONNECTIONS, mayBeShed = false } = workload;
    const cpuBefore = server.cpuMs();
    const { sent, received, failed, p99Ms, seconds: elapsed } = await this.wrk(connections, seconds);
    this.position += sum(sent);
    assert.equal(failed, 0, `${failed} requests failed or had an unexpected answer.`);
    // Those in flight at the end have no answer, and wrk draws one request that it never sends.
    const addsUp = sent.every((count, kind) => received[kind] <= count && count - received[kind] <= connections + 1);
    assert(mayBeShed || addsUp, `By kind, ${sent} answers were due and ${received} came.`);
    const answers = sum(received);
    return { rate: answers / elapsed, p99Ms, cpuUs: ((server.cpuMs() - cpuBefore) * 1000) / answers };
  }

  async wrk(connections, seconds) {
    const script = join(import.meta.dirname, 'replay.lua');
    const flags = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '60s', '-s', script];
    const options = { stdio: ['ignore', 'pipe', 'inherit'], timeout: (seconds + 30) * 1000 };
    const child = spawnChild('wrk', [...flags, this.server.url, '--', this.file, `${this.position}`], options);
    const [output] = await Promise.all([text(child.stdout), once(child, 'close')]);
    const [, result] = /^RESULT (.*)/m.exec(output) ?? assert.fail(`wrk gave no result:\n${output}`);
    return JSON.parse(result);
  }
}
