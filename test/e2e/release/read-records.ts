const COLLECTIONS = {
  users: 'users',
  groups: 'groups',
  services: 'services',
  resources: 'resources',
  portals: 'portals',
  keys: 'keys',
  bookmarks: 'bookmarks',
  grants: 'grants',
  tokens: 'tokens',
  requests: 'requests',
  history: 'history',
  audit: 'audit',
};

const keyOf = ({ id, uid, value, secretHash, generation, name, account, network }) =>
  id ?? uid ?? value ?? secretHash ?? generation ?? name ?? `${account} ${network}`;

export const inOrder = (records) => records.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

const found = async (keys, find) => (await Promise.all(keys.map(find))).flat().filter(Boolean);

/**
 * Every record, through the storage ports. Some kinds can not be listed, so their keys are given.
 * Reading a flow removes it.
 */
export async function readRecords(deps, { failures = [], flows = [], passes = [], clientTokens = [] }, now) {
  const records: any = {};
  for (const [kind, port] of Object.entries(COLLECTIONS)) {
    records[kind] = [];
    for await (const batch of deps[port].scan()) records[kind].push(...batch);
  }
  records.sessions = await found(records.users, ({ uid }) => deps.sessions.listByUser(uid));
  records.chains = await found(records.users, ({ uid }) => deps.tokenFamilies.listByUser(uid));
  const failureKeys = new Map(failures.map(({ account, network }) => [`${account} ${network}`, { account, network }]));
  records.failures = failureKeys.size > 0 ? await deps.failures.read([...failureKeys.values()], now) : [];
  records.flows = await found(flows, ({ secretHash }) => deps.flows.take(secretHash, now));
  records.passes = await found(passes, ({ secretHash }) => deps.passes.findByHash(secretHash));
  records.clientTokens = await found(clientTokens, ({ secretHash }) => deps.clientTokens.findByHash(secretHash));
  return Object.fromEntries(Object.entries(records).map(([kind, list]) => [kind, inOrder(list)]));
}
