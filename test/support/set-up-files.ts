// Random set-up files over a few names, so that any two of them have much in common.
import fc from 'fast-check';

export const PEOPLE = ['ann', 'bob', 'cyd', 'apollo', 'olga'];
/** Only a file makes this account. */
export const NEW_HIRE = 'nina';
export const SERVICES = ['deploy', 'backup'];
export const PORTALS = ['wiki', 'billing'];
/** It is made by hand, and has the area `admin`. */
export const INTRANET = 'intranet';
export const AREAS = ['admin', 'help'];
export const REGIONS = ['eu', 'us'];
export const PERMISSIONS = ['view', 'refund', 'edit'];
export const APP_SCOPES = [{}, { env: 'PRO' }, { app: 'shop' }, { app: 'shop', env: 'PRO' }, { app: 'pay' }];

const ROLES = ['clerk', 'refunder', 'constructor'];

const oneOf = (values) => fc.constantFrom<any>(...values);
const some = (fields) => fc.record<any>(fields, { requiredKeys: [], noNullPrototype: true });
const named = (names, arbitrary) =>
  fc
    .tuple(...names.map(() => fc.option(arbitrary, { freq: 4 })))
    .map((all) => Object.fromEntries(names.flatMap((name, i) => (all[i] ? [[name, all[i]]] : []))));
const both = (a, b) => fc.tuple<any[]>(a, b).map(([first, second]) => ({ ...first, ...second }));

const person = oneOf([...PEOPLE, NEW_HIRE]);
const subject = fc.oneof(
  person.map((user) => ({ user })),
  oneOf(['ops', 'dev', 'staff', 'everyone', 'corp:Sales']).map((group) => ({ group })),
  oneOf(SERVICES).map((service) => ({ service })),
);

const policy = fc
  .record({
    values: fc.subarray(REGIONS, { minLength: 1 }),
    roles: named(
      ROLES,
      fc.record({ permissions: fc.subarray(PERMISSIONS, { minLength: 1 }), ifOwner: fc.subarray(PERMISSIONS) }),
    ),
  })
  .map(({ values, roles }) => ({
    dimensions: [{ name: 'region', values }],
    permissions: PERMISSIONS,
    owner: { attribute: 'by', is: 'userId' },
    roles,
  }));

const portal = both(
  fc.record({
    areas: named(AREAS, some({ public: fc.boolean() })),
    policy: fc.option(policy, { freq: 4, nil: undefined }),
  }),
  some({
    title: oneOf(['One', 'Two']),
    url: oneOf(['one', 'two']),
    findable: fc.boolean(),
    owners: fc.array(subject, { maxLength: 2 }),
    secondFactor: fc.boolean(),
    maxSignInMinutes: oneOf([30, 60]),
    groupFilter: oneOf([[], ['ops']]),
    redirectUris: oneOf([[], ['https://example.com/back']]),
    accessTokenMinutes: oneOf([5, 10]),
    clientSecret: oneOf(['a', 'b']),
  }),
);

const anyPortal = oneOf([...PORTALS, INTRANET]);
const ofPortal = (fields) =>
  both(fc.record({ portal: oneOf(PORTALS), ...fields }), some({ on: fc.record({ region: oneOf(REGIONS) }) }));

const grant = both(
  both(
    fc.record({ to: subject }),
    some({ expiresAt: oneOf(['2090-01-01T00:00:00Z', '2091-01-01T00:00:00Z']), reason: oneOf(['Audit', 'On call']) }),
  ),
  fc.oneof(
    both(fc.record({ portal: anyPortal }), some({ area: oneOf([...AREAS, 'main']) })),
    ofPortal({ role: oneOf(ROLES) }),
    ofPortal({ role: oneOf(ROLES) }),
    fc.record({ role: oneOf(['Master', 'Viewer', 'ReleaseNamespace']), on: oneOf(APP_SCOPES) }),
  ),
);

/** It names only what is there once it has been applied, and nothing twice. */
function madeValid({ accounts, groups, services, resources, portals, grants }) {
  const isPerson = (user) => user !== NEW_HIRE || NEW_HIRE in accounts;
  const exists = ({ user, group, service }: any) =>
    user ? isPerson(user) : service ? service in services : group in groups || !['ops', 'dev'].includes(group);
  const distinct = (items, keyOf = (it) => it) => [
    ...new Map(items.map((it) => [JSON.stringify(keyOf(it)), it])).values(),
  ];
  const fits = ({ to, portal: name, area = 'main', role, on, reason, expiresAt }) => {
    const { areas, policy: own } = name === INTRANET ? { areas: { admin: {} }, policy: null } : (portals[name] ?? {});
    if (!exists(to) || (name && !areas)) return false;
    if (!name) return true;
    // A hand made this one, and a file that disagrees with a hand is refused.
    if (name === INTRANET && to.group === 'everyone' && (reason || expiresAt)) return false;
    if (!role) return area === 'main' || area in areas;
    return Boolean(own) && Object.hasOwn(own.roles, role) && (!on || own.dimensions[0].values.includes(on.region));
  };
  const mapValues = (all, convert) =>
    Object.fromEntries(Object.entries(all).map(([name, it]) => [name, convert(it, name)]));
  const setUp = {
    name: 'platform',
    accounts,
    groups: mapValues(groups, (it) => ({ ...it, members: it.members.filter(isPerson) })),
    services,
    resources: Object.entries<any>(resources).map(([app, { owner }]) => ({ scope: { app }, owner })),
    portals: mapValues(portals, ({ url, areas, owners, clientSecret, ...rest }, name) => ({
      ...rest,
      url: url && `https://${name}.${url}.example.com`,
      areas: mapValues(areas, (area, path) => ({ ...area, paths: [`/${path}`] })),
      owners: owners && distinct(owners.filter(exists)),
      clientSecret:
        clientSecret && rest.redirectUris?.length ? { value: `${name}-${clientSecret.repeat(32)}` } : undefined,
    })),
    grants: distinct(grants.filter(fits), ({ to, portal: name, area, role, on }) => [to, name, area, role, on]),
  };
  return JSON.parse(JSON.stringify(setUp));
}

export const SET_UP_FILE = fc
  .record({
    accounts: named([NEW_HIRE], both(fc.constant({ source: 'corp' }), some({ name: oneOf(['Nina', 'Nina N.']) }))),
    groups: named(
      ['ops', 'dev'],
      both(fc.record({ members: fc.subarray([...PEOPLE, NEW_HIRE]) }), some({ manager: oneOf(['ann', 'bob']) })),
    ),
    services: named(SERVICES, some({ description: oneOf(['Releases', 'Copies']) })),
    resources: named(['shop'], fc.record({ owner: oneOf(['ann', 'bob']) })),
    portals: named(PORTALS, portal),
    grants: fc.array(grant, { maxLength: 30, size: 'max' }),
  })
  .map(madeValid);
