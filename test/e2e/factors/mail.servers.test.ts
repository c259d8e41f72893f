import { runCli } from '../../support/cli.ts';
import { ownFolder, ownServer } from '../../support/running.ts';
import { newCertificate, SMTP_LOGIN, startSmtp } from '../../support/smtp-server.ts';

const INVITE = 'mutation($input: UserInput!) { inviteUser(input: $input) { url sentTo mailProblem } }';
const invite = async (server, input, headers?) => {
  const client = Object.assign(server.client(headers), { cookies: (await server.admin()).cookies });
  return (await client.data(INVITE, { input })).inviteUser;
};
const doctor = async (smtpUrl, caFile?, more = {}) => {
  const env = {
    ...more,
    GATEHOUSE_SMTP_URL: smtpUrl,
    GATEHOUSE_SMTP_CA_FILE: caFile ?? '',
    GATEHOUSE_PUBLIC_URL: 'https://sso.corp.test',
  };
  const { stdout } = await runCli(['doctor', '--store', 'memory:'], { env });
  return [...stdout.matchAll(/^(.{4} )mail: (.*)/gm)].map((line) => line.slice(1).join('')).join('\n');
};

test("an invitation comes in the person's language, as plain text, with a link built from the public URL", async () => {
  const smtp = await startSmtp();
  const server = await ownServer({
    smtpUrl: smtp.url,
    publicUrl: 'https://sso.corp.test/gate',
    companyName: '示例 <Co>',
    trustedProxies: 'loopback',
  });
  const { url, sentTo } = await invite(
    server,
    { username: '<b>安', email: 'ann@corp.test', language: 'zh' },
    { 'x-forwarded-host': 'evil.test' },
  );
  expect([sentTo, url]).toEqual([
    'ann@corp.test',
    expect.stringMatching(/^https:\/\/sso.corp.test\/gate\/account\/link\?/),
  ]);
  expect(await smtp.next()).toMatchObject({
    to: ['ann@corp.test'],
    from: '"示例 <Co>" <gatehouse@sso.corp.test>',
    subject: '邀请您加入 示例 <Co>',
    type: 'text/plain',
    greeting: 'sso.corp.test',
    text: expect.stringContaining('用户名是 <b>安'),
    link: expect.stringMatching(/^https:\/\/sso.corp.test\/gate\/account\/link\?secret=/),
  });
  await invite(server, { username: 'bob', email: 'bob@corp.test' });
  expect((await smtp.next()).subject).toBe('You are invited to 示例 <Co> / 邀请您加入 示例 <Co>');
});

test('an address that is refused or could be read as two, and a server that is down, lose no link', async () => {
  const smtp = await startSmtp();
  const server = await ownServer({ smtpUrl: smtp.url });
  const problemWith = async (username, email) => {
    const { url, sentTo, mailProblem } = await invite(server, { username, email });
    expect([sentTo, (await server.client().request(url.slice(new URL(url).origin.length))).status]).toEqual([
      null,
      200,
    ]);
    return mailProblem;
  };
  expect(await problemWith('a', 'unknown@corp.test')).toContain('No such mailbox');
  expect([await problemWith('b', 'root,b@corp.test'), smtp.mails()]).toEqual([
    expect.stringContaining('No mail can be sent'),
    [],
  ]);
  expect(await problemWith('d', 'spam@corp.test')).toMatch(/554 Listed address \S+secret=….…$/);
  await smtp.stop();
  expect(await problemWith('c', 'c@corp.test')).toContain('GATEHOUSE_SMTP_URL');
});

test.each([
  ['starttls', 'smtp'],
  ['tls', 'smtps'],
] as const)('with %s, mail is sent with a password, and doctor names what is wrong', async (mode, scheme) => {
  const { port, caFile, next } = await startSmtp(mode);
  const smtpUrl = `${scheme}://${SMTP_LOGIN}127.0.0.1:${port}`;
  await invite(await ownServer({ smtpUrl, smtpCaFile: caFile, mailFrom: 'Sign-in <sso@corp.test>' }), {
    username: 'ann',
    email: 'ann@corp.test',
  });
  expect((await next()).from).toBe('Sign-in <sso@corp.test>');

  const [stranger] = await newCertificate();
  const findings = await Promise.all([
    doctor(smtpUrl, caFile),
    doctor(smtpUrl.replace('word', 'wrong'), caFile),
    doctor(smtpUrl, stranger),
  ]);
  expect(findings).toEqual([
    expect.stringMatching(/^ok .*takes the password/),
    expect.stringMatching(/^FAIL .*Check the username and password/),
    expect.stringMatching(/^FAIL .*GATEHOUSE_SMTP_CA_FILE/),
  ]);
  expect(findings.join()).not.toMatch(/p%23|p#ss/);
});

test('where TLS is required, a server that offers none gets nothing', async () => {
  const [smtp, [caFile]] = [await startSmtp(), await newCertificate()];
  const { mailProblem } = await invite(await ownServer({ smtpUrl: smtp.url, smtpCaFile: caFile }), {
    username: 'ann',
    email: 'ann@corp.test',
  });
  expect([mailProblem, smtp.mails()]).toEqual([expect.stringContaining('must offer STARTTLS'), []]);
});

test('a relay with no TLS gets mail once that is allowed, but no password, and doctor says so', async () => {
  const [plain, secure] = [await startSmtp(), await startSmtp('starttls')];
  const withLogin = ({ port }) => `smtp://${SMTP_LOGIN}127.0.0.1:${port}`;
  // With a CA, TLS is required on loopback as it is anywhere else.
  const smtpCaFile = secure.caFile;
  for (const smtp of [plain, secure]) {
    const server = await ownServer({ smtpUrl: withLogin(smtp), smtpCaFile, smtpAllowPlain: true });
    await invite(server, { username: 'ann', email: 'ann@corp.test' });
  }
  expect([(await plain.next()).isEncrypted, (await secure.next()).isEncrypted]).toEqual([false, true]);
  const allowed = { GATEHOUSE_SMTP_ALLOW_PLAIN: 'true' };
  const findings = await Promise.all([doctor(withLogin(plain), smtpCaFile, allowed), doctor(withLogin(plain))]);
  expect(findings).toEqual([
    expect.stringMatching(/^ok .* answers\. .*\nwarn .*is not sent, as the server offers no TLS/),
    expect.stringMatching(/^ok .* answers\. .*\nwarn .*is not sent, as the server offers no way to sign in/),
  ]);
});

test('a command waits for its notice before it ends', async () => {
  const [smtp, cwd] = [await startSmtp(), await ownFolder()];
  const run = (line) => runCli(line.split(' '), { cwd, env: { GATEHOUSE_SMTP_URL: smtp.url } });
  expect((await run('user add ann --email ann@corp.test --language en')).stdout).toContain(
    'ann: sent to ann@corp.test',
  );
  await run('user passwd ann');
  expect([(await smtp.next()).subject, (await smtp.next()).subject]).toEqual([
    'You are invited to Gatehouse',
    'Your password at Gatehouse was changed',
  ]);
});

test("a reviewer's mail arrives in their language, and links to the review", async () => {
  const smtp = await startSmtp();
  const server = await ownServer({ smtpUrl: smtp.url, publicUrl: 'https://sso.corp.test/gate', companyName: 'Acme' });
  const admin = await server.admin();
  await server.newUser('ann', { email: 'ann@corp.test', language: 'zh' });
  const dueAt = new Date(Date.now() + 86_400_000).toISOString();
  const { startReview } = await admin.data(`mutation {
    owner: grantRole(to: { user: "ann" }, role: "Master", on: { app: "shop" }) { id }
    item: grantRole(to: { user: "apollo" }, role: "Viewer", on: { app: "shop" }) { id }
    startReview(name: "<b>季度</b>", on: { app: "shop" }, dueAt: "${dueAt}", removeUndecided: true) { id }
  }`);
  const { text, ...mail } = await smtp.next();
  expect(mail).toMatchObject({ to: ['ann@corp.test'], subject: '请审查 Acme 的访问权限', type: 'text/plain' });
  for (const part of ['> <b>季度</b>', '到截止时间', `https://sso.corp.test/gate/console/reviews?id=${startReview.id}`])
    expect(text).toContain(part);
});
