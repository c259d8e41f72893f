import { batchesOf } from '../../../domain/lists.ts';
import type {
  ApolloRole,
  ApolloRoleTable,
  NewRow,
  RoleRow,
  UserChanges,
  UserRow,
} from '../../../domain/transfer/apollo-roles.ts';
import { nodeSecrets } from '../../system/node-secrets.ts';
import { ApolloMysql, openPortal } from './apollo-mysql.ts';
import { literal, MADE_BY_SYNC, millisecondsOf, NAMES_AT_ONCE, NO_PASSWORD, type Numeric } from './sql.ts';

/** Not the author of a sync's own rows, which someone else may end without signing. */
const ENDED_BY_SYNC = '(gatehouse) ended';
const NOW_MS = 'ROUND(UNIX_TIMESTAMP(NOW(4)) * 1000)';
const IS_OF_A_PART = "r.RoleName REGEXP '^(Modify|Release)Namespace'";
const ROWS_AT_ONCE = 1000;
const MAX_EMAIL_LENGTH = 64;

class RoleTable extends ApolloMysql implements ApolloRoleTable {
  async now(): Promise<number> {
    return Number((await this.db.all<{ at: Numeric }>(`SELECT ${NOW_MS} AS at`))[0]?.at);
  }

  async deletedApps(): ReturnType<ApolloRoleTable['deletedApps']> {
    const rows = await this.db.all<{ id: number; appId: string; createdAt: Numeric; deletedAt: Numeric }>(
      `SELECT Id AS id, AppId AS appId, ${millisecondsOf('DataChange_CreatedTime')} AS createdAt,
       ${this.endOf('App')} AS deletedAt FROM ${this.schema.table('App')} h WHERE IsDeleted = 1 ORDER BY Id`,
    );
    return rows.map((row) => ({
      ...row,
      owner: null,
      createdAt: Number(row.createdAt),
      deletedAt: Number(row.deletedAt),
    }));
  }

  async *roles(): AsyncIterable<ApolloRole[]> {
    const sql = `SELECT r.Id AS id, r.RoleName AS name, ${this.schema.permissionsOfRole()} AS permissions
      FROM ${this.schema.table('Role')} r WHERE r.IsDeleted = 0`;
    for await (const rows of this.db.batches<{ id: number; name: string; permissions: string | null }>(sql)) {
      yield rows.map(({ id, name, permissions }) => ({ id, name, permissions: permissions?.split('\n') ?? [] }));
    }
  }

  deletedPartRoles(): ReturnType<ApolloRoleTable['deletedPartRoles']> {
    return this.db.all(
      `SELECT Id AS id, RoleName AS name FROM ${this.schema.table('Role')} r WHERE r.IsDeleted = 1 AND ${IS_OF_A_PART}`,
    );
  }

  liveRows(): AsyncIterable<RoleRow[]> {
    const by = `IF(${this.schema.isGivenInApollo()}, COALESCE(h.DataChange_CreatedBy, ''), NULL)`;
    return this.rows(by, millisecondsOf('h.DataChange_CreatedTime'), 'h.IsDeleted = 0 AND r.IsDeleted = 0');
  }

  removedRows(): AsyncIterable<RoleRow[]> {
    const where = `${this.isEndedInApollo()} AND (r.IsDeleted = 0 OR ${IS_OF_A_PART}) AND NOT EXISTS (SELECT 1
      FROM ${this.schema.table('UserRole')} later WHERE later.UserId = h.UserId AND later.RoleId = h.RoleId AND later.Id > h.Id)`;
    return this.rows("COALESCE(h.DataChange_LastModifiedBy, '')", this.endOf('UserRole'), where);
  }

  async *userRows(): AsyncIterable<UserRow[]> {
    const sql = `SELECT Id AS id, Username AS name, ${this.schema.keyOf('Username')} AS \`key\`, Enabled + 0 AS enabled,
      LEFT(Password, 16) AS scheme FROM ${this.schema.table('Users')}`;
    type Row = Pick<UserRow, 'id' | 'name' | 'key'> & { enabled: Numeric; scheme: string | null };
    for await (const rows of this.db.batches<Row>(sql)) {
      yield rows.map(({ enabled, scheme, ...row }) => ({
        ...row,
        enabled: Number(enabled) !== 0,
        hasPassword: !NO_PASSWORD.test(scheme ?? ''),
      }));
    }
  }

  async consumerGivers(): ReturnType<ApolloRoleTable['consumerGivers']> {
    const { schema } = this;
    const made = await this.consumers();
    const given = await this.db.all<{ consumer: string; giver: string }>(
      `SELECT DISTINCT c.AppId AS consumer, ${schema.authorOf('ConsumerRole')} AS giver FROM ${schema.table('ConsumerRole')} h
       JOIN ${schema.table('Consumer')} c ON c.Id = h.ConsumerId WHERE h.IsDeleted = 0 AND c.IsDeleted = 0`,
    );
    return this.withGivers([...made.map(({ appId, createdBy }) => ({ consumer: appId, giver: createdBy })), ...given]);
  }

  async keysOf(names: readonly string[]): Promise<(string | null)[]> {
    const { schema } = this;
    const isKept = `HEX(CONVERT(${schema.asIn('UserRole', 'UserId', 'name')} USING utf8mb4)) = HEX(name)`;
    const keys: (string | null)[] = [];
    for (const batch of batchesOf(names, NAMES_AT_ONCE)) {
      const list = batch.map((name, i) => `SELECT ${i} AS position, ${literal(name)} AS name`).join(' UNION ALL ');
      const sql = `SELECT IF(${isKept}, ${schema.keyOf('name')}, NULL) AS holderKey FROM (${list}) AS names ORDER BY position`;
      keys.push(...(await this.db.all<{ holderKey: string | null }>(sql)).map(({ holderKey }) => holderKey));
    }
    return keys;
  }

  async fingerprint(): Promise<string> {
    const { schema } = this;
    const latest = ['App', 'RolePermission', 'ConsumerRole'].map(
      (table) => `(SELECT MAX(Id) FROM ${schema.table(table)}) AS ${table}`,
    );
    const rows = await this.db.all(
      `SELECT SUM(${schema.isGivenInApollo()}) AS given, SUM(${this.isEndedInApollo()}) AS ended, ${latest}
       FROM ${schema.table('UserRole')} h`,
    );
    return JSON.stringify([rows, (await this.settings()).get('superAdmin')]);
  }

  async end(rowIds: readonly number[]): Promise<void> {
    const stamp = this.schema.has('UserRole', 'DeletedAt') ? `DeletedAt = ${NOW_MS}, ` : '';
    for (const ids of batchesOf(rowIds, ROWS_AT_ONCE)) {
      await this.db.write(
        `UPDATE ${this.schema.table('UserRole')} SET IsDeleted = 1, ${stamp}DataChange_LastModifiedBy = '${ENDED_BY_SYNC}'
         WHERE IsDeleted = 0 AND Id IN (${ids})`,
      );
    }
  }

  async add(rows: readonly NewRow[]): Promise<void> {
    for (const batch of batchesOf(rows, ROWS_AT_ONCE)) {
      const values = batch.map(
        ({ holder, roleId }) => `(${literal(holder)}, ${roleId}, '${MADE_BY_SYNC}', '${MADE_BY_SYNC}')`,
      );
      // Someone may have given the same role on Apollo's pages meanwhile.
      await this.db.write(
        `INSERT INTO ${this.schema.table('UserRole')} (UserId, RoleId, DataChange_CreatedBy, DataChange_LastModifiedBy)
         VALUES ${values} ON DUPLICATE KEY UPDATE RoleId = RoleId`,
      );
    }
  }

  /** Asked with statements that change nothing, since a privilege may come through a role or a wildcard. */
  async mayChangeUsers(): Promise<boolean> {
    const users = this.schema.table('Users');
    return (
      (await this.db.mayWrite(`UPDATE ${users} SET Enabled = 0 WHERE FALSE`)) &&
      (await this.db.mayWrite(`INSERT INTO ${users} (Username) SELECT '' FROM DUAL WHERE FALSE`))
    );
  }

  async changeUsers({ add, disable, enable }: UserChanges): Promise<void> {
    const { schema } = this;
    const users = schema.table('Users');
    for (const [flag, rows] of [disable, enable].entries()) {
      for (const batch of batchesOf(rows, ROWS_AT_ONCE))
        await this.db.write(`UPDATE ${users} SET Enabled = ${flag} WHERE Id IN (${batch.map(({ id }) => id)})`);
    }
    const columns = ['Username', 'Password', 'Email', 'UserDisplayName'].filter((it) => schema.has('Users', it));
    for (const batch of batchesOf(add, NAMES_AT_ONCE)) {
      // As Apollo makes them at a first sign-in, which then finds this row and brings it up to date.
      const selects = batch.map(
        ({
          userId,
          name,
          email,
        }) => `SELECT ${literal(userId)} AS Username, ${literal(name ?? userId)} AS UserDisplayName,
          ${literal(`{placeholder}${nodeSecrets.newSecret()}`)} AS Password,
          ${literal(email && email.length <= MAX_EMAIL_LENGTH ? email : '')} AS Email`,
      );
      // Someone may have signed in meanwhile. IGNORE is for a display name that the column can not hold.
      await this.db.write(
        `INSERT IGNORE INTO ${users} (Enabled, ${columns}) SELECT 1, ${columns} FROM (${selects.join(' UNION ALL ')}) AS fresh
         WHERE ${schema.asIn('Users', 'Username', 'fresh.Username')} NOT IN (SELECT Username FROM ${users})`,
      );
    }
  }

  private isEndedInApollo(): string {
    return `h.IsDeleted = 1 AND NOT h.DataChange_LastModifiedBy <=> '${ENDED_BY_SYNC}'`;
  }

  /** When the row `h` was deleted. Before Apollo 2.0, only the time of its last change says. */
  private endOf(table: string): string {
    const lastChange = millisecondsOf(this.schema.has(table, 'DataChange_LastTime') ? 'h.DataChange_LastTime' : 'NULL');
    return this.schema.has(table, 'DeletedAt') ? `IF(h.DeletedAt > 0, h.DeletedAt, ${lastChange})` : lastChange;
  }

  private async *rows(by: string, at: string, where: string): AsyncIterable<RoleRow[]> {
    const { schema } = this;
    const sql = `SELECT h.Id AS id, h.RoleId AS roleId, h.UserId AS holder, ${schema.keyOf('h.UserId')} AS holderKey,
      ${by} AS \`by\`, ${at} AS at FROM ${schema.table('UserRole')} h STRAIGHT_JOIN ${schema.table('Role')} r ON r.Id = h.RoleId
      WHERE ${where} AND h.UserId IS NOT NULL`;
    for await (const rows of this.db.batches<Omit<RoleRow, 'at'> & { at: Numeric }>(sql)) {
      yield rows.map((row) => ({ ...row, at: Number(row.at) }));
    }
  }
}

export const openRoleTable = (
  url: string,
  password: string | undefined,
  use: 'read' | 'write',
): Promise<ApolloRoleTable> => openPortal(RoleTable, url, password, use === 'write');
