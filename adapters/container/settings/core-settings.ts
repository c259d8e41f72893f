import { availableParallelism } from 'node:os';
import proxyAddr from 'proxy-addr';
import { MAX_PASSWORD_BYTES } from '../../../domain/users/password.ts';
import { MAX_COST, MIN_COST } from '../../credentials/bcrypt/bcrypt-hash.ts';
import { MIN_SECRET_KEY_LENGTH } from '../../credentials/secret-key.ts';
import {
  cookieDuration,
  duration,
  flag,
  httpUrl,
  integer,
  invalid,
  listOf,
  matching,
  oneOf,
  text,
  verbatim,
} from './parsers.ts';
import { optional, type Parser, secret, setting } from './setting.ts';

const store = matching(
  /^(sqlite:.+|mongodb(\+srv)?:\/\/.+|memory:)$/,
  'must be sqlite:PATH, mongodb://…, mongodb+srv://… or memory:',
);

const publicUrl: Parser<URL> = (value) => {
  const url = httpUrl(value);
  return /^(\/[\w.~-]+)*\/?$/.test(url.pathname)
    ? url
    : invalid('may have only letters, digits and _ . ~ - in its path');
};

const proxy: Parser<string> = (value) => {
  try {
    proxyAddr.compile(value);
    return value;
  } catch {
    return invalid('must list IP addresses, ranges such as 10.0.0.0/8, or the word loopback');
  }
};

const returnHost = matching(
  /^((\*\.)?[a-z\d_-]+(\.[a-z\d_-]+)*|\[[\da-f:]+\])(:\d{1,5})?$/i,
  'must list host names such as wiki.example.com or *.example.com, with no scheme or path',
);

const secretKey: Parser<string> = (value) =>
  value.trim().length >= MIN_SECRET_KEY_LENGTH
    ? value.trim()
    : invalid(`must have ${MIN_SECRET_KEY_LENGTH} or more characters`);

const threads: Parser<number> = (value) =>
  value.trim() === 'auto' ? Math.min(4, Math.max(1, availableParallelism() - 1)) : integer(1, 64)(value);

const outboundProxy: Parser<URL | 'env'> = (value) => {
  if (value.trim() === 'env') return 'env';
  const url = URL.parse(value.trim());
  const isProxy = url && /^https?:$/.test(url.protocol) && url.pathname === '/';
  return isProxy ? url : invalid('must be env, or a URL such as http://proxy.example.com:3128');
};

export const serverSettings = {
  profile: setting(
    listOf(text),
    'auth',
    'How people sign in: a comma list of `auth`, `ldap`, `oidc`, `cas` and paths of [profile files](../integrations/custom-source.md), or `default` alone.',
  ),
  host: setting(text, '127.0.0.1', 'The address to listen on.'),
  port: setting(integer(0, 65_535), '8070', 'The port to listen on; 0 takes a free one.'),
  store: secret(
    setting(store, 'sqlite:data/gatehouse.db', '`sqlite:PATH`, `mongodb://…`, `mongodb+srv://…` or `memory:`.'),
  ),
  storeTimeout: setting(duration, '5s', 'How long to wait for MongoDB before answering 503.'),
  publicUrl: optional(publicUrl, 'The origin and path prefix as browsers see them. Without it, the listening address.'),
  trustedProxies: setting(listOf(proxy), '', 'Addresses or ranges whose `X-Forwarded-*` headers are believed.'),
  outboundProxy: secret(
    optional(
      outboundProxy,
      'The proxy through which `oidc`, `cas` and webhooks reach their servers: its URL, or `env` to go by `HTTPS_PROXY` and `NO_PROXY`. Without it, none.',
    ),
  ),
  secretKey: secret(
    optional(
      secretKey,
      "Encrypts signing keys and authenticators' seeds in the store: 32 or more random characters. Without it, SQLite gets a file `secret.key` beside the store when first needed.",
    ),
  ),
  strict: setting(flag, 'false', 'Turns on [every defence that would break an older client](security.md#strict-mode).'),
  policy: optional(text, "The path of a policy file. Without it, Apollo's policy."),
};

export const accountSettings = {
  adminName: setting(
    matching(/^[^\s:]{1,128}$/, 'must be a username, with no space or colon'),
    'apollo',
    'The first administrator, whom `auth` creates in an empty store.',
  ),
  adminPassword: secret(
    optional(verbatim, "The first administrator's password. Without it, a random one is printed once."),
  ),
  superAdmins: setting(listOf(text), '', 'User ids that are super admins whatever is stored.'),
  secondFactor: setting(
    oneOf('optional', 'admins', 'required'),
    'optional',
    'Who must have a second factor: `optional` for nobody, `admins` for super admins and those who manage users, or `required` for all.',
  ),
  passwordWords: setting(
    listOf(text),
    '',
    'Words that a new password may not contain, such as the names of products and projects.',
  ),
  passwordMinLength: setting(integer(1, MAX_PASSWORD_BYTES), '8', 'The fewest characters in a new password.'),
  bcryptCost: setting(
    integer(MIN_COST, MAX_COST),
    '10',
    'The cost of new hashes. Weaker ones are replaced at sign-in.',
  ),
  bcryptThreads: setting(
    threads,
    'auto',
    'Threads that check passwords; `auto` is one fewer than the cores, from 1 to 4.',
  ),
  bcryptQueue: setting(integer(1, 10_000), '64', 'Passwords that may wait for a thread; more are answered with 503.'),
  failuresPerAccount: setting(
    integer(1, 1_000_000),
    '10',
    'Wrong passwords for one name from one address, and wrong codes for one account, per window.',
  ),
  failuresPerAddress: setting(
    integer(1, 1_000_000),
    '50',
    'Wrong passwords for any names from one address, per window.',
  ),
  failureWindow: setting(duration, '15m', 'How long failures count, from the first of them.'),
};

export const brandSettings = {
  companyName: optional(
    matching(/^[^\p{Cc}]{1,100}$/u, 'must be one line of up to 100 characters'),
    'Shown on the sign-in page, on refusals, in mail and in authenticator apps, in the place of "Gatehouse".',
  ),
  companyLogo: optional(text, 'The path of an image to show there: PNG, JPEG, GIF, WebP or SVG, of up to 1 MB.'),
};

export const sessionSettings = {
  sessionIdle: setting(duration, '30m', 'A session ends after this long with no request or heartbeat.'),
  sessionMax: setting(duration, '12h', 'A session ends this long after sign-in, however active.'),
  remember: optional(
    cookieDuration,
    'How long "Stay signed in" lasts, such as `30d`, in the place of both limits above. Without it, the box is not offered.',
  ),
  cookieName: setting(
    matching(/^[\w-]{1,64}$/, 'may have only letters, digits, _ and -'),
    'SESSION',
    "The session cookie's name. Change it if a guarded portal has a cookie of the same name.",
  ),
  cookieDomain: optional(
    matching(/^\.?[a-z\d-]+(\.[a-z\d-]+)*$/i, 'must be a domain such as example.com'),
    'Shares the cookie with every host under this domain, for `/auth/verify` and `/auth/forward`. Portals do not need it.',
  ),
  cookiePath: optional(
    matching(/^\/[\w.~/-]*$/, 'must be a path such as /'),
    "The cookie's path. Without it, the path prefix, or `/` in the library and once a cookie domain or return hosts are set.",
  ),
  returnHosts: setting(
    listOf(returnHost),
    '',
    'Hosts other than portals to which a visitor may be sent after sign-in: `wiki.example.com`, `*.example.com`, `host:8443`.',
  ),
  tokenGrace: optional(
    duration,
    "How long a personal token works after its owner's `oidc` or `cas` provider last spoke for them. Without it, until it expires, or `7d` with `GATEHOUSE_STRICT`.",
  ),
};

export const setUpSettings = {
  config: optional(
    text,
    'The path of a [set-up file](set-up-file.md) or folder, which the server applies when it starts.',
  ),
  token: secret(
    optional(
      matching(/^[!-~]+$/, 'must be one token, with no space in it'),
      'The token with which `gatehouse plan`, `apply` and `export` call the server at `--url`.',
    ),
  ),
};

export const operationSettings = {
  auditRetention: setting(duration, '365d', 'How long audit entries, history and answered requests are kept.'),
  logLevel: setting(
    oneOf('debug', 'info', 'warn', 'error', 'silent'),
    'info',
    '`debug` (every request), `info` (refusals and faults), `warn`, `error` or `silent`.',
  ),
  logFormat: setting(
    oneOf('auto', 'json', 'text'),
    'auto',
    '`json`, `text`, or `auto` for text on a terminal and JSON elsewhere.',
  ),
  metricsToken: secret(
    optional(
      matching(/^[\w.~+/=-]{16,}$/, 'must be 16 or more letters, digits or _ . ~ + / = -'),
      'A bearer token that opens `/metrics` and nothing else. Without it, only super admins read them.',
    ),
  ),
};
