import { codeAt, enrolAppByApi, SoftPasskey } from '../../../support/factors.ts';
import { PASSWORDS, SSO } from '../scene.ts';
import { change, describePasskey, signInWithPasskey } from '../visitors.ts';
import { addUsers, grant, tokenOf } from './steps.ts';

/** Cleo has an authenticator app, and Dev a passkey. Eli is halfway through setting an app up. */
export async function addFactors({ admin, client, signIn, clock }) {
  await addUsers(admin, 'cleo', 'dev', 'eli');
  const { secret: seed, recoveryCodes } = await enrolAppByApi(await signIn('cleo'), clock);
  const usedCode = codeAt(seed, clock.time);
  const cleo = client();
  await change(
    cleo,
    `signIn(username: "cleo", password: "${PASSWORDS.others}", code: "${recoveryCodes[0]}") { userId }`,
  );

  const [dev, passkey] = [await signIn('dev'), new SoftPasskey(SSO)];
  await dev.data('mutation($response: String!) { addPasskey(name: "钥匙", response: $response) }', {
    response: passkey.create(await change(dev, 'beginPasskey')),
  });
  const passwordless = await signInWithPasskey(client(), passkey);

  const eli = await signIn('eli');
  return {
    seed,
    usedCode,
    recoveryCodes,
    passkey: describePasskey(passkey),
    token: (await change(cleo, 'createToken(name: "proven") { secret }')).secret,
    pendingSeed: (await change(eli, 'beginTotp { secret }')).secret,
    sessions: { cleo: [...cleo.cookies], dev: [...passwordless.cookies], eli: [...eli.cookies] },
  };
}

/** By the user whom each opens. Those in `dead` were made by a service or user that has been deleted. */
export async function addLinks({ admin, client, signIn, byToken, deps, mails }) {
  const invite = async (maker, username) =>
    (await change(maker, `inviteUser(input: { username: "${username}", language: "zh-CN" }) { secret }`)).secret;
  const reset = async (maker, userId) => {
    await addUsers(admin, userId);
    return (await change(maker, `createResetLink(userId: "${userId}") { secret }`)).secret;
  };
  const managingService = async (name) => {
    await change(admin, `createService(name: "${name}") { name }`);
    await grant(admin, `service: "${name}"`, 'ManageUsers', '');
    return byToken((await tokenOf(admin, name)).secret);
  };
  const addManager = async (userId) => {
    await addUsers(admin, userId);
    await grant(admin, `user: "${userId}"`, 'ManageUsers', '');
  };
  await addManager('mia');
  const [mia, feed] = [await signIn('mia'), await managingService('Hr-Feed')];
  // A service makes a reset link only for someone whose rights it has, and everyone has these.
  const everyonesRights = async (name) => {
    for (const app of ['everyone-lasting', 'everyone-expiring'])
      await grant(admin, `service: "${name}"`, 'Viewer', `app: "${app}"`);
  };
  await everyonesRights('Hr-Feed');
  const live: any = {
    ivy: await invite(mia, 'ivy'),
    ines: await invite(feed, 'ines'),
    rita: await reset(mia, 'rita'),
    ron: await reset(feed, 'ron'),
  };

  const dead: any = {};
  for (const [userId, name] of [
    ['vic', 'Old-Sync'],
    ['walt', 'Temp-Job'],
  ]) {
    const service = await managingService(name);
    await everyonesRights(name);
    dead[userId] = await reset(service, userId);
    await change(admin, `deleteService(name: "${name}")`);
  }
  await addManager('temp');
  dead.yara = await reset(await signIn('temp'), 'yara');
  await change(admin, 'deleteUser(userId: "temp")');
  // The makers of Walt's and Yara's links have namesakes.
  await addManager('temp');
  await managingService('Temp-Job');
  await everyonesRights('Temp-Job');

  const withPassword = `password: "${PASSWORDS.others}"`;
  await change(
    mia,
    `createOrUpdateUser(input: { username: "fred", ${withPassword}, mustChangePassword: true }) { userId }`,
  );
  await change(
    mia,
    `createOrUpdateUser(input: { username: "finn", ${withPassword}, email: "finn@example.com" }) { userId }`,
  );
  // The third is the last that he gets in this hour.
  for (let i = 0; i < 3; i++) await change(client(), 'requestPasswordReset(username: "finn")');
  await deps.outbox.settled();
  live.finn = new URL(mails.findLast(({ kind }) => kind === 'forgotten').url).searchParams.get('secret');
  return { live, dead };
}

export async function addPartner({ byToken, browser }) {
  await byToken('pias-old-token').data('{ me { userId } }');
  const pia = browser();
  await pia.open(`${SSO}/signin/partners`);
  return pia.cookies;
}
