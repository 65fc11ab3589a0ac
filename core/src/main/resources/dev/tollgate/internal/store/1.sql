-- Times are epoch milliseconds. The same text runs on SQLite and on PostgreSQL.

CREATE TABLE tollgate_run (
  principal TEXT NOT NULL,
  id TEXT NOT NULL,
  origin TEXT NOT NULL, -- the process or session of a run that nobody named, else empty
  started_at BIGINT NOT NULL,
  seen_at BIGINT NOT NULL,
  errors BIGINT NOT NULL DEFAULT 0,
  citations BIGINT NOT NULL DEFAULT 0,
  metadata TEXT NOT NULL DEFAULT '{}',
  PRIMARY KEY (principal, id)
);
CREATE INDEX tollgate_run_origin ON tollgate_run (principal, origin, seen_at);
CREATE INDEX tollgate_run_seen ON tollgate_run (seen_at);

CREATE TABLE tollgate_budget (
  principal TEXT NOT NULL, -- empty for a global count
  run TEXT NOT NULL, -- empty unless counted by run
  name TEXT NOT NULL,
  used BIGINT NOT NULL,
  renews_at BIGINT NOT NULL, -- 0 without a window
  PRIMARY KEY (principal, run, name)
);

CREATE TABLE tollgate_approval (
  id TEXT PRIMARY KEY,
  fingerprint TEXT NOT NULL, -- a hash of the principal, the tool and the arguments
  ticket TEXT NOT NULL, -- what a client's reply must carry, or empty if only an operator may decide
  principal TEXT NOT NULL,
  request TEXT NOT NULL, -- JSON
  decision TEXT NOT NULL, -- JSON, or empty while pending
  created_at BIGINT NOT NULL,
  expires_at BIGINT NOT NULL
);
CREATE INDEX tollgate_approval_call ON tollgate_approval (principal, fingerprint);

CREATE TABLE tollgate_receipt (
  sequence BIGINT PRIMARY KEY,
  written_at BIGINT NOT NULL,
  principal TEXT NOT NULL,
  run TEXT NOT NULL,
  tool TEXT NOT NULL,
  outcome TEXT NOT NULL,
  hash TEXT NOT NULL,
  receipt TEXT NOT NULL -- the signed JSON, from which the other columns are copied for look-ups
);
CREATE INDEX tollgate_receipt_run ON tollgate_receipt (principal, run, sequence);

CREATE TABLE tollgate_citation (
  principal TEXT NOT NULL,
  run TEXT NOT NULL,
  number BIGINT NOT NULL,
  citation TEXT NOT NULL, -- JSON
  PRIMARY KEY (principal, run, number)
);

CREATE TABLE tollgate_value (
  collection TEXT NOT NULL, -- hashed, like key_hash, so that any length fits the index
  key_hash TEXT NOT NULL,
  name TEXT NOT NULL,
  content TEXT NOT NULL,
  stored_at BIGINT NOT NULL,
  PRIMARY KEY (collection, key_hash)
);
