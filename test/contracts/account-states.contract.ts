import { NO_FACTORS } from '../../domain/users/factors.ts';
import { ALL, anAccount, NOW, times } from './records.ts';

const LINK = { secretHash: 'h', purpose: 'invitation', expiresAt: NOW } as const;
const PASSKEY = {
  id: 'k',
  publicKey: 'p',
  counter: 0,
  transports: ['usb'],
  name: '$钥匙',
  createdAt: NOW,
  lastUsedAt: null,
};
const WITH_PASSKEY = { ...NO_FACTORS, passkeys: [PASSKEY], recoveryHashes: ['r'] };
const WITH_APP = { ...NO_FACTORS, authenticator: { sealedSeed: 's', lastStep: 5, createdAt: NOW } };

export const accountStatesContract: Contract = (store) => {
  test('keeps factors and links, and an update clears them', async () => {
    const { users } = store();
    const account = anAccount('ann');
    await users.insert([account]);
    const full = {
      ...account,
      factors: WITH_PASSKEY,
      links: [LINK],
      firstPassword: { expiresAt: NOW },
      language: 'zh-CN' as const,
      lastSignInAt: NOW,
      version: 1,
    };
    const bare = { ...full, factors: null, links: [], firstPassword: null, version: 2 };
    for (const next of [full, bare]) {
      expect([await users.update(next), await users.findByUid(account.uid)]).toEqual([true, next]);
    }
  });

  test('finds up to two local accounts by their whole email, in any case, and follows a change', async () => {
    const { users } = store();
    const ann = anAccount('ann', { email: 'Ann@Example.com' });
    const sharing = times(3, () => anAccount(undefined, { email: 'team@example.com' }));
    await users.insert([
      ann,
      ...sharing,
      anAccount('joann', { email: 'joann@example.com' }),
      anAccount('other', { email: ann.email, source: 'ldap' }),
    ]);
    expect(await users.findLocalByEmail('ann@example.COM')).toEqual([ann]);
    expect(await users.findLocalByEmail('team@example.com')).toHaveLength(2);
    const all = await users.findLocalByEmails(['ANN@example.com', 'team@example.com', 'nobody@example.com']);
    expect(all.map(({ uid }) => uid).sort()).toEqual([ann, ...sharing].map(({ uid }) => uid).sort());
    const ofAnySource = await users.findByEmails(['ANN@example.com', 'nobody@example.com']);
    expect(ofAnySource.map(({ source }) => source).sort()).toEqual(['ldap', 'local']);
    await users.update({ ...ann, email: 'lee@example.com', version: 1 });
    expect([
      await users.findLocalByEmail('ann@example.com'),
      await users.findLocalByEmail('lee@example.com'),
    ]).toMatchObject([[], [{ uid: ann.uid }]]);
  });

  test.each<[AccountFilter, string]>([
    [{ state: 'invited' }, 'invited'],
    [{ state: 'noPassword' }, 'bare cleared'],
    [{ state: 'noFactor' }, 'bare cleared invited ldap off reset'],
    [{ state: 'disabled' }, 'off'],
    [{ state: 'authenticator' }, 'app'],
    [{ source: 'ldap' }, 'ldap'],
    [{ state: 'noPassword', source: 'ldap' }, ''],
    [{ signedInSince: NOW }, 'app'],
    [{ signedInSince: NOW, createdBefore: NOW + 1 }, 'app'],
    [{ createdBefore: 0 }, ''],
    [{ notSignedInSince: NOW }, 'bare cleared invited key ldap off reset'],
    [{ signedInSince: NOW - 1, notSignedInSince: NOW }, 'key'],
  ])('the filter %j gives "%s", with a keyword too', async (filter, expected) => {
    const { users } = store();
    const fields = {
      app: { passwordHash: 'x', factors: WITH_APP, lastSignInAt: NOW },
      bare: {},
      cleared: { factors: null, links: [] },
      invited: { links: [LINK] },
      key: { factors: WITH_PASSKEY, links: [LINK], lastSignInAt: NOW - 1 },
      ldap: { source: 'ldap' },
      off: { passwordHash: 'x', enabled: false },
      reset: { passwordHash: 'x', links: [LINK] },
    };
    await users.insert(
      Object.entries(fields).map(([userId, it]) => anAccount(userId, { name: 'Staff', passwordHash: null, ...it })),
    );
    for (const keyword of ['', 'staff']) {
      const { items } = await users.search({ ...ALL, keyword, includeDisabled: true, filter });
      expect(items.map(({ userId }) => userId).join(' ')).toBe(expected);
    }
  });
};
