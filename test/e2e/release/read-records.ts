const COLLECTIONS = {
  users: 'UserRepository',
  groups: 'GroupRepository',
  services: 'ServiceRepository',
  resources: 'ResourceRepository',
  portals: 'PortalRepository',
  keys: 'SigningKeyRepository',
  bookmarks: 'BookmarkRepository',
  grants: 'GrantRepository',
  tokens: 'TokenRepository',
  requests: 'RequestRepository',
  history: 'HistoryRepository',
  audit: 'AuditLog',
};

const keyOf = ({ id, uid, value, secretHash, generation, name, account, network }) =>
  id ?? uid ?? value ?? secretHash ?? generation ?? name ?? `${account} ${network}`;

export const inOrder = (records) => records.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

const found = async (keys, find) => (await Promise.all(keys.map(find))).flat().filter(Boolean);

/**
 * Every record, through the storage ports. Some kinds can not be listed, so their keys are given.
 * Reading a flow removes it.
 */
export async function readRecords(get, { failures = [], flows = [], passes = [], clientTokens = [] }, now) {
  const records: any = {};
  for (const [kind, port] of Object.entries(COLLECTIONS)) {
    records[kind] = [];
    for await (const batch of get(port).scan()) records[kind].push(...batch);
  }
  records.sessions = await found(records.users, ({ uid }) => get('SessionRepository').listByUser(uid));
  records.chains = await found(records.users, ({ uid }) => get('ChainRepository').listByUser(uid));
  const failureKeys = new Map(failures.map(({ account, network }) => [`${account} ${network}`, { account, network }]));
  records.failures = failureKeys.size > 0 ? await get('FailureCounter').read([...failureKeys.values()], now) : [];
  records.flows = await found(flows, ({ secretHash }) => get('FlowRepository').take(secretHash, now));
  records.passes = await found(passes, ({ secretHash }) => get('PassRepository').findByHash(secretHash));
  records.clientTokens = await found(clientTokens, ({ secretHash }) =>
    get('ClientTokenRepository').findByHash(secretHash),
  );
  return Object.fromEntries(Object.entries(records).map(([kind, list]) => [kind, inOrder(list)]));
}
