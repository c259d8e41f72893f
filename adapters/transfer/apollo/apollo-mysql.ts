import { z } from 'zod';
import { batchesOf } from '../../../domain/lists.ts';
import type {
  ApolloApp,
  ApolloConsumer,
  ApolloDatabase,
  ApolloGift,
  ApolloGiver,
  ApolloHolding,
  ApolloName,
  ApolloToken,
  ApolloTokenScopes,
  ApolloUser,
  ApolloUserToken,
} from '../../../domain/transfer/apollo-database.ts';
import { readBcryptHash } from '../../credentials/bcrypt/bcrypt-hash.ts';
import { nodeSecrets } from '../../system/node-secrets.ts';
import { ApolloSchema } from './apollo-schema.ts';
import { MysqlSnapshot } from './mysql-connection.ts';
import { literal, millisecondsOf, NAMES_AT_ONCE, NO_PASSWORD, type Numeric, textOf } from './sql.ts';

type Text = string | null;
type TokenRow = Record<'id' | 'holderKey' | 'name' | 'secret', string> & Record<'expiresAt' | 'rateLimit', Numeric>;

/** Each batch is one commit. Larger ones cost less, and this size still lets a running server write in time. */
const HOLDINGS_AT_ONCE = 4000;

const listOf = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);
const part = z.string().nullish();
const scopesSchema = z.strictObject({
  operations: listOf(z.string()),
  appIds: listOf(z.string()),
  envs: listOf(z.string()),
  namespaces: listOf(z.strictObject({ appId: part, env: part, clusterName: part, namespaceName: part })),
});

function readScopes(json: Text): ApolloTokenScopes | null {
  try {
    return scopesSchema.parse(JSON.parse(json ?? ''));
  } catch {
    return null;
  }
}

function tokenOf({ id, holderKey, name, expiresAt, rateLimit }: TokenRow) {
  return { id, holderKey, name, expiresAt: Number(expiresAt), hasRateLimit: Number(rateLimit) > 0 };
}

export class ApolloMysql implements ApolloDatabase {
  constructor(
    protected readonly db: MysqlSnapshot,
    protected readonly schema: ApolloSchema,
    readonly installation: string,
  ) {}

  async settings(): Promise<ReadonlyMap<string, string>> {
    const rows = await this.db.all<{ name: string; value: string }>(
      `SELECT \`Key\` AS name, Value AS value FROM ${this.live('ServerConfig')} ORDER BY Id`,
    );
    return new Map(rows.map(({ name, value }) => [name, value]));
  }

  async *users(): AsyncIterable<ApolloUser[]> {
    const authorities = await this.authorities();
    const { schema } = this;
    type Row = ApolloName & { displayName: Text; email: Text; enabled: Numeric; password: Text };
    const sql = `SELECT ${schema.keyOf('Username')} AS \`key\`, Username AS name, Password AS password,
      ${textOf(schema.columnOr('Users', 'UserDisplayName', 'NULL'))} AS displayName, ${textOf('Email')} AS email,
      Enabled + 0 AS enabled FROM ${schema.table('Users')} ORDER BY Username, Id`;
    for await (const rows of this.db.batches<Row>(sql)) {
      yield rows.map(({ key, name, displayName, email, enabled, password }) => ({
        key,
        name,
        displayName,
        email,
        enabled: Number(enabled) !== 0,
        passwordHash: readBcryptHash(password)?.hash ?? null,
        isSingleSignOn: NO_PASSWORD.test(password ?? ''),
        authorities: authorities.get(key) ?? [],
      }));
    }
  }

  holders(): AsyncIterable<ApolloName[]> {
    return this.db.batches(
      `SELECT ${this.schema.keyOf('name')} AS \`key\`, name
       FROM (SELECT DISTINCT UserId AS name FROM ${this.schema.table('UserRole')}) AS names
       WHERE (SELECT 1 FROM ${this.heldRoles('UserRole')} AND h.UserId = names.name LIMIT 1)`,
    );
  }

  async apps(): Promise<ApolloApp[]> {
    const rows = await this.db.all<{ id: number; appId: string; owner: Text; createdAt: Numeric }>(
      `SELECT Id AS id, AppId AS appId, ${textOf('OwnerName')} AS owner, ${millisecondsOf('DataChange_CreatedTime')} AS createdAt
       FROM ${this.live('App')} ORDER BY Id`,
    );
    return rows.map((row) => ({ ...row, createdAt: Number(row.createdAt) }));
  }

  async publicNamespaces(): Promise<{ app: string; namespace: string }[]> {
    if (!this.schema.has('AppNamespace')) return [];
    return this.db.all(
      `SELECT AppId AS app, Name AS namespace FROM ${this.live('AppNamespace')} AND IsPublic = 1 ORDER BY Id`,
    );
  }

  async latestRowIds(limit: number): Promise<number[]> {
    const { schema } = this;
    const sql = `SELECT Id AS id FROM ${schema.table('UserRole')} h WHERE ${schema.isGivenInApollo()} ORDER BY Id DESC LIMIT ${limit}`;
    return (await this.db.all<{ id: number }>(sql)).map(({ id }) => id);
  }

  async giftsAfter(rowId: number): Promise<ApolloGift[]> {
    const { schema } = this;
    type Row = Pick<ApolloGift, 'id' | 'holderKey' | 'roleName'> & { giver: string; at: Numeric; isLive: Numeric };
    const rows: Row[] = [];
    const sql = `SELECT h.Id AS id, ${schema.keyOf('h.UserId')} AS holderKey, r.RoleName AS roleName,
      ${schema.authorOf('UserRole')} AS giver, ${millisecondsOf('h.DataChange_CreatedTime')} AS at, h.IsDeleted = 0 AS isLive
      FROM ${schema.table('UserRole')} h STRAIGHT_JOIN ${schema.table('Role')} r ON r.Id = h.RoleId
      WHERE h.Id > ${rowId} AND h.UserId IS NOT NULL AND ${schema.isGivenInApollo()} ORDER BY h.Id`;
    for await (const batch of this.db.batches<Row>(sql)) rows.push(...batch);
    return (await this.withGivers(rows)).map((it) => ({ ...it, at: Number(it.at), isLive: Number(it.isLive) === 1 }));
  }

  consumers(): Promise<ApolloConsumer[]> {
    return this.db.all(
      `SELECT CONCAT(Id) AS \`key\`, AppId AS appId, ${textOf('Name')} AS name,
       ${this.schema.authorOf('Consumer')} AS createdBy FROM ${this.live('Consumer')} ORDER BY Id`,
    );
  }

  async *holdings(of: 'users' | 'consumers'): AsyncIterable<ApolloHolding[]> {
    const { schema } = this;
    const [table, holder] = of === 'users' ? ['UserRole', 'h.UserId'] : ['ConsumerRole', 'h.ConsumerId'];
    const sql = `SELECT ${of === 'users' ? schema.keyOf(holder) : `CONCAT(${holder})`} AS holderKey,
      h.Id AS rowId, ${schema.authorOf(table)} AS givenBy,
      r.RoleName AS roleName, ${schema.permissionsOfRole()} AS permissions FROM ${this.heldRoles(table)} AND ${holder} IS NOT NULL ORDER BY ${holder}`;
    for await (const rows of this.db.batches<Omit<ApolloHolding, 'permissions'> & { permissions: Text }>(
      sql,
      HOLDINGS_AT_ONCE,
    )) {
      yield rows.map(({ rowId, givenBy, holderKey, roleName, permissions }) => ({
        rowId,
        givenBy,
        holderKey,
        roleName,
        permissions: permissions?.split('\n') ?? [],
      }));
    }
  }

  async consumerTokens(): Promise<ApolloToken[]> {
    const rows = await this.db.all<TokenRow>(
      `SELECT CONCAT('consumer ', Id) AS id, CONCAT(ConsumerId) AS holderKey, 'From Apollo' AS name, Token AS secret,
       ${millisecondsOf('Expires')} AS expiresAt, ${this.schema.columnOr('ConsumerToken', 'RateLimit', '0')} AS rateLimit
       FROM ${this.live('ConsumerToken')} AND Token <> '' ORDER BY Id`,
    );
    // The hint of a very short token would be much of the token.
    const hintOf = (secret: string): string => (secret.length >= 32 ? secret.slice(-4) : '????');
    return rows.map((row) => ({
      ...tokenOf(row),
      secretHash: nodeSecrets.digest(row.secret),
      hint: hintOf(row.secret),
    }));
  }

  async userTokens(): Promise<ApolloUserToken[]> {
    if (!this.schema.has('UserToken')) return [];
    const rows = await this.db.all<TokenRow & { scopes: Text }>(
      `SELECT CONCAT('user ', Id) AS id, ${this.schema.keyOf('UserId')} AS holderKey, Name AS name,
       TokenHash AS secret, Scopes AS scopes, ${millisecondsOf('Expires')} AS expiresAt, RateLimit AS rateLimit
       FROM ${this.live('UserToken')} AND RevokedAt IS NULL ORDER BY Id`,
    );
    // Apollo keeps the same hash of these as Gatehouse does, and so their last characters are not known.
    return rows.map((row) => ({
      ...tokenOf(row),
      secretHash: row.secret,
      hint: '????',
      scopes: readScopes(row.scopes),
    }));
  }

  async close(): Promise<void> {
    this.db.close();
  }

  /** Looks each name up once, however many rows it has signed. */
  protected async withGivers<Row extends { giver: string }>(rows: readonly Row[]) {
    const { schema } = this;
    const givers = new Map<string, ApolloGiver>();
    for (const names of batchesOf([...new Set(rows.map(({ giver }) => giver))], NAMES_AT_ONCE)) {
      const selects = names.map((name, i) => {
        const isIn = (table: string, column: string): string =>
          `EXISTS (SELECT 1 FROM ${schema.table(table)} WHERE ${column} = ${schema.asIn(table, column, literal(name))})`;
        return `SELECT ${i} AS position, ${schema.keyOf(literal(name))} AS \`key\`,
          ${isIn('Users', 'Username')} OR ${isIn('UserRole', 'UserId')} AS isPerson`;
      });
      type Found = { position: Numeric; key: Text; isPerson: Numeric };
      for (const { position, key, isPerson } of await this.db.all<Found>(selects.join(' UNION ALL '))) {
        const name = names[Number(position)] ?? '';
        givers.set(name, { name, key: key ?? '', isPerson: Number(isPerson) === 1 });
      }
    }
    return rows.map(({ giver, ...row }) => ({ ...row, giver: givers.get(giver) as ApolloGiver }));
  }

  private async authorities(): Promise<Map<string, string[]>> {
    const byKey = new Map<string, string[]>();
    const sql = `SELECT ${this.schema.keyOf('Username')} AS \`key\`, Authority AS name
      FROM ${this.schema.table('Authorities')}`;
    for await (const rows of this.db.batches<ApolloName>(sql)) {
      for (const { key, name } of rows) byKey.set(key, (byKey.get(key) ?? []).concat(name));
    }
    return byKey;
  }

  private live(table: string): string {
    return `${this.schema.table(table)} h WHERE IsDeleted = 0`;
  }

  private heldRoles(links: string): string {
    return `${this.schema.table(links)} h STRAIGHT_JOIN ${this.schema.table('Role')} r ON r.Id = h.RoleId
      WHERE h.IsDeleted = 0 AND r.IsDeleted = 0 AND ${links === 'UserRole' ? this.schema.isGivenInApollo() : 'TRUE'}`;
  }
}

/** Connects, and finds out which Apollo this is. */
export async function openPortal<T>(
  Portal: new (db: MysqlSnapshot, schema: ApolloSchema, installation: string) => T,
  ...connection: Parameters<typeof MysqlSnapshot.open>
): Promise<T> {
  const db = await MysqlSnapshot.open(...connection);
  try {
    const schema = await ApolloSchema.read(db);
    // The settings are seeded when Apollo is installed, and their rows are never really deleted.
    const [seeded] = await db.all<{ at: Numeric }>(
      `SELECT ${millisecondsOf('MIN(DataChange_CreatedTime)')} AS at FROM ${schema.table('ServerConfig')}`,
    );
    return new Portal(db, schema, String(seeded?.at ?? db.place));
  } catch (error) {
    db.close();
    throw error;
  }
}

export const openApolloMysql = (url: string, password: string | undefined): Promise<ApolloDatabase> =>
  openPortal(ApolloMysql, url, password);
