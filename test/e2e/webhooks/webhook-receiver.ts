import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { startLocalServer } from '../../support/local-server.ts';
import { atEnd } from '../../support/running.ts';

export const WEBHOOK_SECRET = `whsec_${Buffer.from('thirty-two bytes for the webhook').toString('base64')}`;

/** For the current test. It accepts only what the `standardwebhooks` package verifies, and only while `status` is 204. */
export async function startReceiver() {
  const receiver = {
    status: 204,
    attempts: [],
    events: [],
    settings: {},
    /** May give `[status, words]` for an event, in the place of `status`. */
    refusalOf: async (_event): Promise<any> => null,
    targetsOf: (type) => receiver.events.filter((it) => it.type === type).map(({ data }) => data.target),
  };
  const server = await startLocalServer(async (request, response) => {
    const event: any = new Webhook(WEBHOOK_SECRET).verify(await text(request), request.headers);
    receiver.attempts.push({ url: request.url, headers: request.headers });
    const refusal = await receiver.refusalOf(event);
    if (refusal) return void response.writeHead(refusal[0]).end(refusal[1]);
    if (receiver.status === 204) receiver.events.push(event);
    // With no status, it never answers.
    if (receiver.status) response.writeHead(receiver.status, { location: '/elsewhere' }).end();
  });
  atEnd(server.close);
  receiver.settings = { webhookUrl: `${server.url}/in?key=1`, webhookSecret: WEBHOOK_SECRET };
  return receiver;
}
