// What the script that fills the stores and the tests that open them must agree on.

export const PASSWORDS = {
  apollo: 'the first of many doors',
  others: 'a lantern in the yard',
  张伟: '院子里的一盏灯笼 é',
};

/** Long past, so that a test which forgets to set the clock fails today and not in some years. */
export const PINNED_AT = Date.UTC(2020, 0, 1);
export const DAY_MS = 86_400_000;

const renee = {
  source: 'staff',
  subjectId: 'Subject-0042',
  userId: 'renée',
  name: 'Renée Müller',
  email: 'renee@example.com',
  groups: ['Release Managers', '研发部'],
};

/** An outside provider that vouches for Renée whenever it is asked. */
const staff = {
  name: 'staff',
  redirect: {
    label: 'Staff',
    begin: async ({ state }) => `/signin/staff/callback?state=${state}`,
    finish: async () => ({ identity: renee, sourceSessionId: 'sid-1', sourceData: '{"idToken":"令牌"}' }),
    readLogoutNotice: async ({ sid }) => ({ sourceSessionId: sid }),
  },
  logoutHandler: {
    logout: async (session) => ({ redirectTo: `/signed-out?data=${encodeURIComponent(session.sourceData)}` }),
  },
};

export const PROFILES = ['auth', staff];

export const SETTINGS = { adminPassword: PASSWORDS.apollo, bcryptCost: 4, failuresPerAccount: 2, logLevel: 'silent' };

// From here on, for what stores have held since 0.2.0.

export const [SSO, WIKI, VAULT] = ['https://sso.corp.test', 'https://wiki.corp.test', 'https://other.test/vault'];

const pia = { source: 'partners', subjectId: 'p-1', userId: 'pia', email: 'pia@example.org', emailVerified: true };

/** It dates what it says. Pia's bearer token is older than her sign-in, and names a group that she has left. */
const partners = {
  name: 'partners',
  redirect: {
    label: 'Partners',
    begin: async ({ state }) => `/signin/partners/callback?state=${state}`,
    finish: async () => ({
      identity: { ...pia, groups: ['guests'], issuedAt: PINNED_AT, usedSecondFactor: true },
      authenticatedAt: PINNED_AT - 5000,
    }),
  },
  verifyBearer: async (token) =>
    token === 'pias-old-token' ? { ...pia, groups: ['guests', 'leads'], issuedAt: PINNED_AT - 9000 } : null,
};

export const PORTAL_PROFILES = [...PROFILES, partners];

export const PORTAL_SETTINGS = {
  ...SETTINGS,
  publicUrl: SSO,
  trustedProxies: 'loopback',
  secretKey: 'the key of the fixtures, which opens nothing else',
};

export const WEBHOOK_SECRET = `whsec_${'A'.repeat(32)}`;
