// The live rows of an Apollo portal's database, in one shape for every version of its schema.

/** A username, with a key that is equal for the spellings that Apollo's database takes for the same. */
export interface ApolloName {
  readonly key: string;
  readonly name: string;
}

export interface ApolloUser extends ApolloName {
  readonly displayName: string | null;
  readonly email: string | null;
  readonly enabled: boolean;
  /** Null unless it is bcrypt. */
  readonly passwordHash: string | null;
  /** The row was made by a sign-in through OIDC. */
  readonly isSingleSignOn: boolean;
  readonly authorities: readonly string[];
}

export interface ApolloApp {
  /** Its row's. An app that is deleted and made again gets another. */
  readonly id: number;
  readonly appId: string;
  readonly owner: string | null;
  readonly createdAt: number;
}

export interface ApolloConsumer {
  /** Its row's id. */
  readonly key: string;
  readonly appId: string;
  readonly name: string | null;
  readonly createdBy: string;
}

/** Whoever signed a row. */
export interface ApolloGiver extends ApolloName {
  /** Apollo has a user or a holder of this name, as it has not for a script or the open API. */
  readonly isPerson: boolean;
}

/** A row of `UserRole` that someone other than a sync has made. */
export interface ApolloGift {
  readonly id: number;
  readonly holderKey: string;
  readonly roleName: string;
  readonly giver: ApolloGiver;
  readonly at: number;
  readonly isLive: boolean;
}

/** A role that a user or a consumer holds. */
export interface ApolloHolding {
  readonly rowId: number;
  readonly givenBy: string;
  readonly holderKey: string;
  readonly roleName: string;
  /** Each is a type and a target, joined as in `ModifyNamespace+shop+application`. */
  readonly permissions: readonly string[];
}

export interface ApolloToken {
  /** Unique among the tokens of users and consumers together. */
  readonly id: string;
  readonly holderKey: string;
  readonly name: string;
  readonly secretHash: string;
  readonly hint: string;
  readonly expiresAt: number;
  readonly hasRateLimit: boolean;
}

export interface ApolloTokenScopes {
  readonly operations: readonly string[];
  readonly appIds: readonly string[];
  readonly envs: readonly string[];
  readonly namespaces: readonly Partial<Record<'appId' | 'env' | 'clusterName' | 'namespaceName', string | null>>[];
}

export interface ApolloUserToken extends ApolloToken {
  /** Null when they can not be read. Apollo then allows nothing. */
  readonly scopes: ApolloTokenScopes | null;
}

/** Every read sees the database at one and the same moment. */
export interface ApolloDatabase {
  /** The same for an installation wherever its database is moved, and different for another. */
  readonly installation: string;
  settings(): Promise<ReadonlyMap<string, string>>;
  /** Of rows with the same key, the one that Apollo signs in comes first. */
  users(): AsyncIterable<readonly ApolloUser[]>;
  /** Everyone who holds a role, with or without a row among the users. */
  holders(): AsyncIterable<readonly ApolloName[]>;
  apps(): Promise<ApolloApp[]>;
  publicNamespaces(): Promise<{ readonly app: string; readonly namespace: string }[]>;
  /** The ids of the latest rows in which someone other than Gatehouse gave a role, the highest first. */
  latestRowIds(limit: number): Promise<number[]>;
  /** Those after the row of this id, ended ones too, the oldest first. */
  giftsAfter(rowId: number): Promise<ApolloGift[]>;
  consumers(): Promise<ApolloConsumer[]>;
  /** Those of one holder stand together. The rows that a sync has made are left out, here and from `holders`. */
  holdings(of: 'users' | 'consumers'): AsyncIterable<readonly ApolloHolding[]>;
  consumerTokens(): Promise<ApolloToken[]>;
  /** Without the revoked ones. */
  userTokens(): Promise<ApolloUserToken[]>;
  close(): Promise<void>;
}

export interface ApolloConnector {
  /** Rejects with BAD_USER_INPUT or UNAVAILABLE, and never names the password. */
  open(url: string, password: string | undefined): Promise<ApolloDatabase>;
}
