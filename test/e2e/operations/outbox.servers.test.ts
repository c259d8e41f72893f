import { writeFileSync } from 'node:fs';
import { runCli, serveCli } from '../../support/cli.ts';
import { Client } from '../../support/client.ts';
import { eventually } from '../../support/eventually.ts';
import { ADMIN_PASSWORD, environmentOf, PASSWORD, TEST_SETTINGS } from '../../support/gatehouse.ts';
import { startMongo } from '../../support/mongodb.ts';
import { freePort } from '../../support/processes.ts';
import { atEnd, ownFolder, ownServer } from '../../support/running.ts';
import { startSmtp } from '../../support/smtp-server.ts';
import { startReceiver } from '../webhooks/webhook-receiver.ts';

const until = (check) => eventually(async () => (await check()) ?? true, 60_000);
const WAITING = '{ messages(status: WAITING) { items { to attempts nextAttemptAt } } }';

async function serve(settings) {
  const server = await serveCli({ env: environmentOf({ ...TEST_SETTINGS, ...settings }) });
  atEnd(() => server.stop('SIGKILL'));
  return server;
}

const opens = async ({ url }, { text }) =>
  (await new Client(url).request(/\/account\/link\?secret=\S+/.exec(text)[0])).status === 200;

test('on MongoDB, another instance sends what a killed one was sending, and two send each mail once', async () => {
  const [mongo, smtp] = [await startMongo(), await startSmtp()];
  atEnd(() => mongo.stop());
  const settings = { store: mongo.url(), smtpUrl: smtp.url };
  const first = await serve(settings);
  const admin = await new Client(first.url).signIn('apollo', ADMIN_PASSWORD);
  const save = (client, input) =>
    client.data('mutation($input: UserInput!) { createOrUpdateUser(input: $input) { userId } }', { input });
  await save(admin, { username: 'ann', email: 'slow@corp.test', password: PASSWORD });
  await new Client(first.url).data('mutation { requestPasswordReset(username: "ann") }');
  const unanswered = await smtp.next();
  await first.stop('SIGKILL');

  const servers = await Promise.all([serve(settings), serve(settings)]);
  const admins = await Promise.all(servers.map(({ url }) => new Client(url).signIn('apollo', ADMIN_PASSWORD)));
  const names = Array.from({ length: 10 }, (_, i) => `u${i}`);
  for (const [i, username] of names.entries())
    for (const more of [{ email: `${username}@corp.test` }, {}])
      await save(admins[i % 2], { username, password: `${PASSWORD} ${'email' in more}`, ...more });
  await until(async () => expect((await admins[0].data(WAITING)).messages.items).toEqual([]));
  await until(() =>
    expect(
      smtp
        .mails()
        .map(({ to }) => to[0])
        .sort(),
    ).toEqual(['slow', 'slow', ...names].map((it) => `${it}@corp.test`)),
  );
  const again = smtp.mails().findLast(({ to }) => to[0] === 'slow@corp.test');
  expect([await opens(servers[0], unanswered), await opens(servers[1], again)]).toEqual([true, true]);
}, 180_000);

test('an import loses no invitation to a busy server or to one that is down, and says which are stored', async () => {
  const [smtp, cwd] = [await startSmtp(), await ownFolder()];
  const store = `sqlite:${cwd}/gatehouse.db`;
  const importing = async (names, smtpUrl) => {
    writeFileSync(`${cwd}/users.csv`, ['username,email', ...names.map((it) => `${it},${it}@corp.test`)].join('\n'));
    const env = environmentOf({ store, smtpUrl });
    return (await runCli(['import', 'users', 'users.csv', '--invite'], { cwd, env })).stdout;
  };
  const twelve = ['a', 'b', 'busy1', 'busy4', ...'cdefghij'];
  const report = await importing(twelve, smtp.url);
  expect(report.match(/sent to/g)).toHaveLength(11);
  expect(report).toMatch(/busy4: http\S+\n.*The mail is stored.*432/);
  const four = [...'wxyz'];
  expect((await importing(four, `smtp://127.0.0.1:${await freePort()}`)).match(/The mail is stored/g)).toHaveLength(4);

  const server = await serve({ store, smtpUrl: smtp.url });
  await until(() =>
    expect(
      smtp
        .mails()
        .map(({ to }) => to[0])
        .sort(),
    ).toEqual([...twelve, ...four].map((it) => `${it}@corp.test`)),
  );
  expect(await Promise.all(smtp.mails().map((mail) => opens(server, mail)))).toEqual(Array(16).fill(true));
}, 120_000);

test('an entry that the webhook refuses shows among the messages, and can be sent again', async () => {
  const receiver = await startReceiver();
  receiver.refusalOf = async ({ data }) => data.target === 'large' && [413, 'Too large'];
  const admin = await (await ownServer({ ...receiver.settings, webhookKinds: 'group.*' })).admin();
  for (const name of ['large', 'small']) await admin.data(`mutation { createGroup(name: "${name}") { name } }`);
  await until(() => expect(receiver.targetsOf('group.created')).toEqual(['small']));
  const { items } = (await admin.data('{ messages(status: GIVEN_UP) { items { id kind to problem { message } } } }'))
    .messages;
  expect(items).toMatchObject([
    {
      kind: 'group.created',
      to: expect.stringMatching(/:\d+$/),
      problem: { message: expect.stringContaining('413: Too large') },
    },
  ]);
  receiver.refusalOf = async () => null;
  await admin.data(`mutation { resendMessage(id: "${items[0].id}") { status } }`);
  await until(() => expect(receiver.targetsOf('group.created')).toEqual(['small', 'large']));
}, 120_000);
