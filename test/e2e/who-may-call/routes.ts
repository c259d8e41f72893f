// The status that each caller gets when asking for JSON: anonymous, plain user, owner of an app and a portal, narrowed token, super admin.
const always = (status) => Array(5).fill(status);
const signedIn = (status) => [401, status, status, status, status];
const PEOPLE = [401, 200, 200, 403, 200];
const ADMIN = [401, 403, 403, 403, 200];

const userRoutes = (root) => [
  { route: `GET ${root}/user`, expected: signedIn(200) },
  { route: `GET ${root}/users`, expected: PEOPLE },
  { route: `GET ${root}/users/:userId`, path: `${root}/users/$other`, expected: PEOPLE },
  { route: `POST ${root}/users`, json: { username: '$fresh', password: '$password' }, expected: ADMIN },
  { route: `PUT ${root}/users/enabled`, json: { username: '$other', enabled: 0 }, expected: ADMIN },
];

const logoutRoutes = ['GET', 'POST', 'PUT', 'DELETE'].flatMap((method) =>
  ['/logout', '/user/logout'].map((path) => ({ route: `${method} ${path}`, expected: always(302) })),
);

const proxyRoutes = ['/auth/verify', '/auth/forward'].flatMap((path) => [
  { route: `GET ${path}`, expected: PEOPLE },
  { route: `GET ${path}`, path: `${path}?permission=ViewConfig&app=$app`, expected: [401, 403, 200, 200, 200] },
  { route: `GET ${path}`, path: `${path}?permission=AssignRole&app=$app`, expected: [401, 403, 200, 403, 200] },
]);

const AT_PORTAL = { 'x-forwarded-host': '$portal.test', 'x-forwarded-uri': '/' };
// The plain user has entry, and the owner has none.
const ENTRY = [401, 200, 403, 403, 200];

const portalRoutes = [
  { route: '* /auth/portal/verify', headers: AT_PORTAL, expected: ENTRY },
  { route: '* /auth/portal/forward', headers: AT_PORTAL, expected: ENTRY },
  // Only the Host header counts here, and it names no portal.
  { route: '* /auth/portal/forward/*', headers: AT_PORTAL, expected: always(403) },
  // Without a session, a token too is sent to the form.
  {
    route: 'GET /auth/portal/hand-over',
    path: '/auth/portal/hand-over?rd=https://$fresh.test',
    expected: [302, 400, 400, 302, 400],
  },
];

// A provider's routes heed only the provider: no credential of ours stands in for its word.
const providerRoutes = (start, callback, logoutNotice) => [
  { route: `GET ${start}`, expected: always(302) },
  { route: `GET ${callback}`, path: `${callback}?state=made-up`, expected: always(400) },
  { route: `POST ${logoutNotice}`, form: { notice: 'made-up' }, expected: always(400) },
];

const CODE_REQUEST = `client_id=$portal&redirect_uri=https://$portal.test/cb&response_type=code&scope=openid&code_challenge=${'a'.repeat(43)}&code_challenge_method=S256`;
const FOR_CLIENTS = ['/oidc/token', '/oidc/introspect', '/oidc/revoke'];

// Gatehouse as a provider. Only a session gets a code, and no credential of ours stands in for a client's.
const ownProviderRoutes = [
  { route: 'GET /.well-known/openid-configuration', expected: always(200) },
  { route: 'GET /oidc/keys', expected: always(200) },
  // 303 leads to the form or back to the client, as test/e2e/provider shows.
  { route: 'GET /oidc/authorize', path: `/oidc/authorize?${CODE_REQUEST}`, expected: [303, 303, 403, 303, 303] },
  // With no ID token, those who have a session are asked.
  { route: 'GET /oidc/logout', expected: [302, 200, 200, 302, 200] },
  ...['/oidc/authorize', '/oidc/logout'].map((path) => ({ route: `POST ${path}`, expected: always(303) })),
  ...['GET', 'POST'].map((method) => ({ route: `${method} /oidc/userinfo`, expected: always(401) })),
  // A bearer token is no way for a client to name itself.
  ...FOR_CLIENTS.map((path) => ({
    route: `POST ${path}`,
    form: { client_id: '$fresh' },
    expected: always(401),
  })),
  ...[...FOR_CLIENTS, '/oidc/userinfo', '/oidc/keys', '/.well-known/openid-configuration'].map((path) => ({
    route: `OPTIONS ${path}`,
    expected: always(204),
  })),
];

const ASKED = {
  subject: { type: 'user', id: '$other' },
  action: { name: 'ViewConfig' },
  resource: { type: 'app', id: '$app' },
};

// No session counts, and the token lacks CheckAccess. Portals and services are in test/e2e/authzen.
const authzenRoutes = [
  { route: 'GET /.well-known/authzen-configuration', expected: always(200) },
  ...['evaluation', 'evaluations', 'search/subject', 'search/resource', 'search/action'].map((path) => ({
    route: `POST /access/v1/${path}`,
    json: ASKED,
    expected: [401, 401, 401, 403, 401],
  })),
];

// Only a session counts on these pages, so a token is nobody.
const bySession = (status) => [401, status, status, 401, status];
const accountRoutes = [
  { route: 'GET /.well-known/change-password', expected: always(302) },
  { route: 'GET /account/factors', expected: bySession(200) },
  { route: 'GET /account/factors/totp', expected: bySession(400) },
  { route: 'POST /account/factors/totp', expected: bySession(200) },
  { route: 'POST /account/factors/passkey', form: { response: '{}' }, expected: bySession(400) },
  { route: 'POST /account/factors/passkey/options', expected: bySession(200) },
  { route: 'GET /account/password', expected: bySession(200) },
  {
    route: 'POST /account/password',
    form: { current: '$password', password: '$password again' },
    expected: bySession(302),
  },
  { route: 'POST /account/second-step', form: { ticket: 'made-up', code: '123456' }, expected: always(400) },
  { route: 'POST /account/passkey', form: { response: '{}' }, expected: always(400) },
  { route: 'POST /account/passkey/options', expected: always(200) },
  { route: 'GET /account/recovery', expected: always(200) },
  { route: 'POST /account/recovery', form: { username: '$other', code: 'made-up' }, expected: always(400) },
  { route: 'GET /account/email', expected: bySession(400) },
  { route: 'GET /account/email', path: '/account/email?secret=made.up', expected: always(302) },
  { route: 'GET /account/forgot', expected: always(200) },
  { route: 'POST /account/forgot', form: { username: '' }, expected: always(400) },
  { route: 'GET /account/link', path: '/account/link?secret=$link', expected: always(200) },
  { route: 'GET /account/link', path: '/account/link?secret=made.up', expected: always(400) },
  { route: 'POST /account/link', form: { secret: '$link', password: '$password' }, expected: always(302) },
  { route: 'POST /account/link/options', form: { secret: '$link' }, expected: always(200) },
];

const CONSOLE_PAGES = [
  'portals',
  'requests',
  'reviews',
  'report',
  'users',
  'groups',
  'access',
  'check',
  'services',
  'audit',
  'outbox',
  'overview',
].map((page) => `/console/${page}`);

/** `*` stands for a route that takes every method. */
export const ROUTES = [
  ...userRoutes(''),
  ...userRoutes('/openapi/v1'),
  ...accountRoutes,
  ...logoutRoutes,
  ...proxyRoutes,
  ...portalRoutes,
  ...ownProviderRoutes,
  ...authzenRoutes,
  { route: '* /openapi/*', path: '/openapi/v1/apps', expected: signedIn(404) },
  { route: '* /graphql', path: '/graphql?query={__typename}', expected: always(200) },
  ...['/', ...CONSOLE_PAGES].map((path) => ({ route: `GET ${path}`, expected: signedIn(200) })),
  ...providerRoutes('/oauth2/authorization/oidc', '/login/oauth2/code/oidc', '/logout/connect/back-channel/oidc'),
  ...providerRoutes('/signin/cas', '/signin/cas/callback', '/signin/cas/callback'),
  ...['items.csv', 'summary'].map((name) => ({
    route: `GET /reviews/:id/${name}`,
    path: `/reviews/$review/${name}`,
    expected: [401, 403, 200, 403, 200],
  })),
  { route: 'GET /signed-out', expected: always(302) },
  { route: 'GET /assets/:name', path: '/assets/theme.css', expected: always(200) },
  { route: 'GET /signin', expected: always(200) },
  { route: 'POST /signin', form: { username: '$other', password: '$password' }, expected: always(302) },
  { route: 'GET /sso_heartbeat', expected: signedIn(302) },
  { route: 'GET /default_sso_heartbeat.html', expected: signedIn(200) },
  { route: 'GET /prefix-path', expected: always(200) },
  { route: 'GET /health', expected: always(200) },
  { route: 'GET /ready', expected: always(200) },
  { route: 'GET /metrics', expected: ADMIN },
];
