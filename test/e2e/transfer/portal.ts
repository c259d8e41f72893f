import { hashSync } from 'bcryptjs';
import { PASSWORD } from '../../support/gatehouse.ts';
import { apolloTables } from './mariadb.js';

export const HASH = hashSync(PASSWORD, 4);
/** As Apollo's documentation and schema publish it, for the password `admin`. */
const PUBLISHED_HASH = '$2a$10$7r20uS.BQ9uBpf3Baj3uQOZvMVvB1RN3PYoKE94gtz2.WAOuiiwXS';
const INSTALLED_AT = Date.UTC(2020, 0, 1);

let portals = 0;

/** A newly installed Apollo portal's database, and ways to fill it as Apollo would. */
export async function newPortal(mariadb, major = 2, { collation = 'utf8mb4_general_ci' } = {}) {
  const database = `portal${++portals}`;
  await mariadb.sql(`CREATE DATABASE ${database} COLLATE ${collation}; USE ${database}; ${apolloTables(major)}`);
  const insert = async (table, row) => (await mariadb.sql('INSERT INTO ??.?? SET ?', [database, table, row])).insertId;
  const portal = {
    database,
    url: mariadb.url(database),
    insert,
    setting: (Key, Value) => insert('ServerConfig', { Key, Value }),
    async user(Username, fields = {}, authorities = ['ROLE_user']) {
      await insert('Users', { Username, Password: HASH, Enabled: 1, ...fields });
      for (const Authority of authorities) await insert('Authorities', { Username, Authority });
    },
    /** With the permissions that its name implies, unless others are given. `deleted` names tables. */
    async role(RoleName, { types = undefined, deleted = [] } = {}) {
      const [type, ...target] = RoleName.split('+');
      const add = (table, row) => insert(table, { ...row, IsDeleted: deleted.includes(table) });
      const RoleId = await add('Role', { RoleName });
      for (const PermissionType of types ??
        (type === 'Master' ? ['CreateCluster', 'CreateNamespace', 'AssignRole'] : [type])) {
        const PermissionId = await add('Permission', { PermissionType, TargetId: target.join('+') });
        await add('RolePermission', { RoleId, PermissionId });
      }
      return RoleId;
    },
    async grant(UserId, roleName, options: any = {}) {
      const IsDeleted = options.deleted?.includes('UserRole') ?? false;
      await insert('UserRole', { UserId, RoleId: await portal.role(roleName, options), IsDeleted });
    },
    async consumer(AppId, Token, roleName, tokenFields = {}) {
      const ConsumerId = await insert('Consumer', { AppId });
      await insert('ConsumerToken', { ConsumerId, Token, ...tokenFields });
      await insert('ConsumerRole', { ConsumerId, RoleId: await portal.role(roleName) });
    },
  };
  const DataChange_CreatedTime = new Date(INSTALLED_AT + portals * 1000);
  await insert('ServerConfig', { Key: 'superAdmin', Value: 'apollo', DataChange_CreatedTime });
  await portal.user('apollo', { Password: PUBLISHED_HASH });
  return portal;
}
