import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { settingsFromEnvironment } from '../../../adapters/container/settings/environment.ts';
import { readSettings } from '../../../adapters/container/settings/read-settings.ts';
import { codeBlocks } from '../../support/docs.ts';
import { ownFolder } from '../../support/running.ts';

async function fileOf(content) {
  const path = join(await ownFolder(), 'file');
  writeFileSync(path, content);
  return path;
}
const read = async (environment, dotEnv = '') =>
  readSettings(settingsFromEnvironment(environment, await fileOf(dotEnv)));

test('the defaults are the safe ones', async () => {
  expect(await read({ PATH: '/bin', GATEHOUSE_PROFILE: '' })).toMatchObject({
    profile: ['auth'],
    host: '127.0.0.1',
    port: 8070,
    store: 'sqlite:data/gatehouse.db',
    bcryptCost: 10,
    sessionIdle: 30 * 60_000,
    sessionMax: 12 * 3_600_000,
    trustedProxies: [],
  });
});

test('every bad value is named at once, and no secret is shown', async () => {
  const { message } = await read({
    GATEHOUSE_PORT: '80a',
    GATEHOUSE_SESSION_IDLE: '30',
    GATEHOUSE_TRUSTED_PROXIES: 'proxy.example',
    GATEHOUSE_STORE: 'mongo://ann:hunter2@db',
    GATEHOUSE_PUBLIC_URL: 'https://ann:hunter2@sso.example',
  }).catch((error) => error);
  expect(message.match(/(?<=^GATEHOUSE_)\w+/gm)).toEqual([
    'PORT',
    'STORE',
    'PUBLIC_URL',
    'TRUSTED_PROXIES',
    'SESSION_IDLE',
  ]);
  expect(message).toContain('not "80a"');
  expect(message).not.toContain('hunter2');
});

test.each(['GATEHOUSE_PROFIEL', 'gatehouse_profile', 'GATEHOSUE_PROFILE', 'GATE_HOUSE_PROFILE'])(
  '%s is caught as misspelt',
  async (name) => {
    const message = `Unknown setting "${name}". Did you mean GATEHOUSE_PROFILE?`;
    await expect(read({ [name]: 'auth' })).rejects.toThrow(message);
    await expect(read({}, `${name}=auth`)).rejects.toThrow(message);
  },
);

test('what Kubernetes sets for a service named gatehouse is ignored', async () => {
  const links = {
    GATEHOUSE_PORT: 'tcp://192.0.2.1:80',
    GATEHOUSE_PORT_80_TCP_ADDR: '192.0.2.1',
    GATEHOUSE_SERVICE_HOST: '192.0.2.1',
    GATEHOUSE_DB_SERVICE_PORT_MONGO: '27017',
  };
  expect((await read(links)).port).toBe(8070);
});

describe('.env', () => {
  const TEXT =
    '# ours\r\nexport GATEHOUSE_PORT = 81 # a note\r\nGATEHOUSE_ADMIN_PASSWORD="门 #1"\r\nGATEHOUSE_HOST=::1\r\nOTHER=a#b';

  test.each(['utf8', 'utf16le'])('is read in %s with a byte-order mark, and the environment wins', async (encoding) => {
    const settings = await read({ GATEHOUSE_HOST: '::' }, Buffer.from(`\ufeff${TEXT}`, encoding));
    expect(settings).toMatchObject({ port: 81, adminPassword: '门 #1', host: '::' });
  });

  test.each([
    ['\nGATEHOUSE_PORT 81', 'line 2: write GATEHOUSE_PORT=VALUE'],
    ['GATEHOUSE_ADMIN_PASSWORD=door#1', 'line 1: put a value that has a # in quotes'],
    ['GATEHOUSE_ADMIN_PASSWORD=“door”', 'straight quotes'],
    [Buffer.from('GATEHOUSE_SUPER_ADMINS=josé,ann', 'latin1'), 'Save it as UTF-8'],
  ])('refuses what it would misread: %s', async (content, message) => {
    await expect(read({}, content)).rejects.toThrow(message);
  });

  test('the example in the docs is valid', async () => {
    const example = codeBlocks('docs/reference/settings.md', 'sh')[0].replace(
      /\/run\/secrets\/\S+/,
      await fileOf('memory:\n'),
    );
    expect(await read({}, example)).toMatchObject({ store: 'memory:', trustedProxies: ['127.0.0.1'] });
  });
});

describe('a secret from a file', () => {
  const from = async (content, more = {}) => read({ GATEHOUSE_ADMIN_PASSWORD_FILE: await fileOf(content), ...more });

  test.each(['a #key', 'a #key\n', '\ufeffa #key\r\n', '\na #key\n  \n'])('%j is read', async (content) => {
    expect((await from(content)).adminPassword).toBe('a #key');
  });

  test.each([
    ['\n', 'is empty'],
    ['a key \r\n', 'a space before or after'],
    ['a key\nanother', 'one line'],
    ['a key\0', 'control character'],
  ])('%j is refused: %s', async (content, message) => {
    await expect(from(content)).rejects.toThrow(new RegExp(`^GATEHOUSE_ADMIN_PASSWORD_FILE: .*${message}`));
  });

  test('must exist, and can not stand beside the plain setting', async () => {
    await expect(read({ GATEHOUSE_STORE_FILE: join(await ownFolder(), 'none') })).rejects.toThrow('does not exist');
    await expect(from('a key', { GATEHOUSE_ADMIN_PASSWORD: 'another' })).rejects.toThrow('not both');
  });
});
