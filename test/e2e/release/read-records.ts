const COLLECTIONS = {
  users: 'UserRepository',
  groups: 'GroupRepository',
  services: 'ServiceRepository',
  resources: 'ResourceRepository',
  grants: 'GrantRepository',
  tokens: 'TokenRepository',
  audit: 'AuditLog',
};

const keyOf = (record) =>
  record.id ?? record.uid ?? record.value ?? record.secretHash ?? `${record.account} ${record.network}`;

export const inOrder = (records) => records.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));

/**
 * Every record, through the storage ports. Failure counts and flows can not be listed, so their keys are given.
 * Reading a flow removes it.
 */
export async function readRecords(get, { failures = [], flows = [] }, now) {
  const records: any = {};
  for (const [kind, port] of Object.entries(COLLECTIONS)) {
    records[kind] = [];
    for await (const batch of get(port).scan()) records[kind].push(...batch);
  }
  records.sessions = (
    await Promise.all(records.users.map(({ uid }) => get('SessionRepository').listByUser(uid)))
  ).flat();
  const failureKeys = failures.map(({ account, network }) => ({ account, network }));
  records.failures = failureKeys.length > 0 ? await get('FailureCounter').read(failureKeys, now) : [];
  const taken = await Promise.all(flows.map(({ secretHash }) => get('FlowRepository').take(secretHash, now)));
  records.flows = taken.filter(Boolean);
  return Object.fromEntries(Object.entries(records).map(([kind, list]) => [kind, inOrder(list)]));
}
