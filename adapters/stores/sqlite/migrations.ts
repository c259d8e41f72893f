/**
 * Entry N takes a file from format version N to N + 1, in one transaction. Add entries; never edit one.
 * In each table `data` is the record as JSON, and the other columns are keys made from it. A new declared kind needs no entry.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE users (
    uid TEXT NOT NULL UNIQUE,
    user_key TEXT NOT NULL UNIQUE,
    source TEXT NOT NULL,
    subject_id TEXT,
    enabled INTEGER NOT NULL,
    may_enter INTEGER NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX users_by_subject ON users (source, subject_id) WHERE subject_id IS NOT NULL;
  CREATE TABLE user_tags (tag TEXT, owner TEXT, PRIMARY KEY (tag, owner)) STRICT, WITHOUT ROWID;

  CREATE TABLE user_texts (
    position INTEGER PRIMARY KEY,
    user_key TEXT NOT NULL UNIQUE,
    name_key TEXT NOT NULL,
    email_key TEXT NOT NULL
  ) STRICT;
  CREATE VIRTUAL TABLE user_grams USING fts5 (
    grams, content = '', contentless_delete = 1, detail = none, tokenize = ascii, prefix = '1 2'
  );

  CREATE TABLE sessions (
    id TEXT NOT NULL UNIQUE,
    secret_hash TEXT NOT NULL UNIQUE,
    user_uid TEXT NOT NULL,
    epoch INTEGER NOT NULL,
    source TEXT NOT NULL,
    source_session_id TEXT,
    created_at REAL NOT NULL,
    expires_at REAL NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX sessions_by_user ON sessions (user_uid, created_at, id);
  CREATE INDEX sessions_by_source ON sessions (source, source_session_id) WHERE source_session_id IS NOT NULL;
  CREATE INDEX sessions_by_expiry ON sessions (expires_at);

  CREATE TABLE failures (
    id TEXT NOT NULL UNIQUE,
    account TEXT NOT NULL,
    expires_at REAL NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX failures_by_account ON failures (account);
  CREATE INDEX failures_by_expiry ON failures (expires_at);

  CREATE TABLE flows (secret_hash TEXT NOT NULL UNIQUE, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  CREATE INDEX flows_by_expiry ON flows (expires_at);

  CREATE TABLE groups (uid TEXT NOT NULL UNIQUE, name_key TEXT NOT NULL UNIQUE, data TEXT NOT NULL) STRICT;
  CREATE TABLE services (uid TEXT NOT NULL UNIQUE, name_key TEXT NOT NULL UNIQUE, data TEXT NOT NULL) STRICT;

  CREATE TABLE grants (
    number INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    subject_key TEXT NOT NULL,
    anchor TEXT NOT NULL,
    scope_key TEXT NOT NULL,
    role TEXT NOT NULL,
    expires_at REAL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE UNIQUE INDEX grants_by_subject ON grants (subject_key, anchor, scope_key, role);
  CREATE INDEX grants_by_role ON grants (role, id);
  CREATE INDEX grants_by_expiry ON grants (expires_at) WHERE expires_at IS NOT NULL;

  -- Scopes arrive in no order, so a batch would rewrite pages all over one large index. These two are cut into
  -- segments of 65,536 grants: a write touches the newest only, and a read seeks once in each.
  CREATE VIEW grant_segments (segment) AS
    WITH RECURSIVE each (segment) AS (
      SELECT max(number) >> 16 FROM grants UNION ALL SELECT segment - 1 FROM each WHERE segment > 0
    ) SELECT segment FROM each;
  CREATE INDEX grants_by_scope ON grants (number >> 16, scope_key);
  CREATE TABLE grant_attributes (
    segment INTEGER,
    attribute TEXT,
    grant_id TEXT,
    PRIMARY KEY (segment, attribute, grant_id)
  ) STRICT, WITHOUT ROWID;
  CREATE TRIGGER grant_added AFTER INSERT ON grants BEGIN
    INSERT INTO grant_attributes SELECT new.number >> 16, value, new.id FROM json_each(new.scope_key);
  END;
  CREATE TRIGGER grant_removed AFTER DELETE ON grants BEGIN
    DELETE FROM grant_attributes
    WHERE segment = old.number >> 16 AND attribute IN (SELECT value FROM json_each(old.scope_key)) AND grant_id = old.id;
  END;

  CREATE TABLE resources (
    dimension TEXT NOT NULL,
    value TEXT NOT NULL,
    value_key TEXT NOT NULL,
    data TEXT NOT NULL,
    UNIQUE (dimension, value)
  ) STRICT;

  CREATE TABLE tokens (
    id TEXT NOT NULL UNIQUE,
    secret_hash TEXT NOT NULL UNIQUE,
    owner_key TEXT NOT NULL,
    expires_at REAL NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX tokens_by_owner ON tokens (owner_key, id);
  CREATE INDEX tokens_by_expiry ON tokens (expires_at);

  CREATE TABLE audit (
    id TEXT NOT NULL UNIQUE,
    at REAL NOT NULL,
    kind TEXT NOT NULL,
    actor_key TEXT,
    target_key TEXT,
    confirmed INTEGER NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX audit_by_time ON audit (at, id);
  CREATE INDEX audit_by_kind ON audit (kind, at, id);
  CREATE INDEX audit_by_actor ON audit (actor_key, at, id);
  CREATE INDEX audit_by_target ON audit (target_key, at, id);
  `,
  `
  CREATE TABLE portals (
    uid TEXT NOT NULL UNIQUE,
    name_key TEXT NOT NULL UNIQUE,
    address_key TEXT NOT NULL UNIQUE,
    host TEXT NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX portals_by_host ON portals (host);

  CREATE TABLE passes (secret_hash TEXT NOT NULL UNIQUE, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  CREATE INDEX passes_by_expiry ON passes (expires_at);

  CREATE TABLE chains (id TEXT NOT NULL UNIQUE, user_uid TEXT NOT NULL, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  CREATE INDEX chains_by_user ON chains (user_uid);
  CREATE INDEX chains_by_expiry ON chains (expires_at);

  CREATE TABLE client_tokens (secret_hash TEXT NOT NULL UNIQUE, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  CREATE INDEX client_tokens_by_expiry ON client_tokens (expires_at);

  CREATE TABLE signing_keys (generation INTEGER NOT NULL UNIQUE, data TEXT NOT NULL) STRICT;

  CREATE TABLE bookmarks (name TEXT NOT NULL UNIQUE, data TEXT NOT NULL) STRICT;
  CREATE TABLE requests (
    id TEXT NOT NULL UNIQUE,
    requester_uid TEXT NOT NULL,
    stage TEXT NOT NULL,
    scope_key TEXT NOT NULL,
    expires_at REAL NOT NULL,
    data TEXT NOT NULL
  ) STRICT;
  CREATE INDEX requests_by_requester ON requests (requester_uid, id);
  CREATE INDEX requests_by_stage ON requests (stage, id);
  CREATE INDEX requests_by_expiry ON requests (expires_at);

  CREATE TABLE history (id TEXT NOT NULL UNIQUE, until REAL NOT NULL, data TEXT NOT NULL) STRICT;
  CREATE INDEX history_by_time ON history (until);
  CREATE TABLE history_tags (
    tag TEXT,
    holder_key TEXT,
    until REAL,
    owner TEXT,
    PRIMARY KEY (tag, holder_key, until, owner)
  ) STRICT, WITHOUT ROWID;

  CREATE TABLE audit_mentions (tag TEXT, owner TEXT, PRIMARY KEY (tag, owner)) STRICT, WITHOUT ROWID;
  WITH snapshots AS (
    SELECT audit.id AS owner, coalesce(data ->> 'after', data ->> 'before') AS snapshot FROM audit
    WHERE kind GLOB 'grant.*' OR kind GLOB 'resource.*' OR kind GLOB 'token.*'
  )
  INSERT OR IGNORE INTO audit_mentions
    SELECT key || '=' || value, owner FROM snapshots, json_each(snapshot, '$.scope') WHERE key IS NOT NULL
    UNION ALL SELECT 'role:' || (snapshot ->> 'role'), owner FROM snapshots WHERE snapshot ->> 'role' IS NOT NULL;

  CREATE INDEX user_texts_by_email ON user_texts (email_key);
  `,
  `
  ALTER TABLE flows RENAME COLUMN secret_hash TO id;
  ALTER TABLE passes RENAME COLUMN secret_hash TO id;
  ALTER TABLE client_tokens RENAME COLUMN secret_hash TO id;
  ALTER TABLE bookmarks RENAME COLUMN name TO id;

  ALTER TABLE signing_keys RENAME TO old_keys;
  CREATE TABLE signing_keys (id TEXT NOT NULL UNIQUE, data TEXT NOT NULL) STRICT;
  INSERT INTO signing_keys SELECT format('%010d', generation), data FROM old_keys;
  DROP TABLE old_keys;

  -- The keys are hashes, so a lease can not be told from a flow. The needless copies expire.
  CREATE TABLE leases (id TEXT NOT NULL UNIQUE, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  INSERT INTO leases SELECT id, expires_at, data FROM flows;
  CREATE TABLE hourly_counts (id TEXT NOT NULL UNIQUE, expires_at REAL NOT NULL, data TEXT NOT NULL) STRICT;
  INSERT INTO hourly_counts
    SELECT account, expires_at,
      json_object('key', data -> 'account', 'count', data -> 'count', 'expiresAt', data -> 'expiresAt')
    FROM failures WHERE data ->> 'network' = '';

  CREATE INDEX grants_by_basis ON grants (coalesce(data ->> 'basisId', '')) WHERE data ->> 'requestId' IS NOT NULL;
  `,
];
