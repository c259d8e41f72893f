import { newPortal } from './portal.ts';

const ENVS = ['DEV', 'PRO'];

/** A portal's database, changed as a running Apollo 2.4 changes it. The URL has only the rights that a sync needs. */
export async function runningPortal(mariadb, major = 2, options = {}) {
  const portal = await newPortal(mariadb, major, options);
  const { database } = portal;
  const sql = (statement, values?) => mariadb.sql(statement.replaceAll('$.', `${database}.`), values);
  await sql(
    `CREATE USER IF NOT EXISTS sync@'127.0.0.1' IDENTIFIED BY 'pw'; GRANT SELECT ON $.* TO sync@'127.0.0.1';
     GRANT INSERT, UPDATE ON $.UserRole TO sync@'127.0.0.1'; GRANT INSERT, UPDATE (Enabled) ON $.Users TO sync@'127.0.0.1'`,
  );
  if (major > 1) await sql('ALTER TABLE $.UserRole ADD UNIQUE (UserId, RoleId, DeletedAt)');
  const ending = (by) =>
    `IsDeleted = 1, DataChange_LastModifiedBy = '${by}'${major > 1 ? ', DeletedAt = ROUND(UNIX_TIMESTAMP(NOW(4)) * 1000)' : ''}`;
  const roleId = async (name) =>
    (await sql('SELECT Id FROM $.Role WHERE RoleName = ? AND IsDeleted = 0', [name]))[0].Id;
  const addPair = async (suffix, target) => {
    for (const verb of ['Modify', 'Release']) await portal.role(`${verb}${suffix}+${target}`);
  };
  const self = {
    ...portal,
    sql,
    url: mariadb.url(database, 'sync:pw'),
    give: async (UserId, role, fields = {}) =>
      portal.insert('UserRole', { UserId, RoleId: await roleId(role), DataChange_CreatedBy: 'a-master', ...fields }),
    take: async (userId, role) =>
      sql(`UPDATE $.UserRole SET ${ending('a-master')} WHERE UserId = ? AND RoleId = ? AND IsDeleted = 0`, [
        userId,
        await roleId(role),
      ]),
    async createNamespace(app, name, creator, signed = {}) {
      for (const env of ['', ...ENVS.map((it) => `+${it}`)]) await addPair('Namespace', `${app}+${name}${env}`);
      for (const verb of ['Modify', 'Release']) await self.give(creator, `${verb}Namespace+${app}+${name}`, signed);
    },
    async createApp(AppId, OwnerName, signed = {}) {
      await portal.insert('App', { AppId, OwnerName });
      for (const type of ['Master', 'ManageAppMaster']) await portal.role(`${type}+${AppId}`);
      await self.give(OwnerName, `Master+${AppId}`, signed);
      await self.createNamespace(AppId, 'application', OwnerName, signed);
      for (const env of ENVS) {
        for (const place of [`${env}+default`, `default+${env}`])
          await addPair('NamespacesInCluster', `${AppId}+${place}`);
      }
    },
    async deleteApp(app) {
      const roles = `SELECT Id FROM $.Role WHERE RoleName REGEXP '^[A-Za-z]+[+]${app}([+]|$)'`;
      await sql(`UPDATE $.UserRole SET ${ending('apollo')} WHERE IsDeleted = 0 AND RoleId IN (${roles})`);
      await sql(`UPDATE $.Role SET IsDeleted = 1 WHERE Id IN (SELECT Id FROM (${roles}) r)`);
      await sql(`UPDATE $.App SET ${ending('apollo')} WHERE AppId = ?`, [app]);
    },
    /** As Apollo looks them up. */
    async rolesOf(userId) {
      const held =
        'SELECT RoleName FROM $.UserRole h JOIN $.Role r ON r.Id = RoleId WHERE UserId = ? AND h.IsDeleted = 0';
      return (await sql(held, [userId])).map(({ RoleName }) => RoleName).sort();
    },
    /** As Apollo's picker and its role pages look people up. */
    picker: async () => (await sql('SELECT Username FROM $.Users WHERE Enabled = 1')).map((it) => it.Username).sort(),
    rows: () => sql('SELECT * FROM $.UserRole ORDER BY Id'),
  };
  return self;
}
