-- Format 2. The same statements run on H2 and on PostgreSQL. H2 commits each on its own, so each
-- may run again after a kill. FormatTwoMigration then moves format 1's rows here.

ALTER TABLE learning_session ALTER COLUMN settings SET DATA TYPE VARCHAR(100000);

-- A session's steps in their order of arrival. Step 0 is its start, and has no inputs. Whoever
-- inserts a key first has the step, which is how instances that share the database agree. Each
-- hash follows from the one before it and the inputs, so it identifies the whole log up to there.
CREATE TABLE IF NOT EXISTS session_event (
  session_id      UUID NOT NULL,
  seq             BIGINT NOT NULL,
  hash            BIGINT NOT NULL,
  tack_release    INTEGER NOT NULL,
  inputs          BYTEA NOT NULL,
  open_round      BIGINT NOT NULL,
  settled_round   BIGINT NOT NULL, -- whose feedback it holds, or 0
  weights         BYTEA NOT NULL,
  expected_loss   DOUBLE PRECISION NOT NULL,
  stationary_loss DOUBLE PRECISION NOT NULL,
  moved           DOUBLE PRECISION NOT NULL,
  cumulative_loss DOUBLE PRECISION NOT NULL,
  PRIMARY KEY (session_id, seq)
);
CREATE INDEX IF NOT EXISTS event_by_round ON session_event (session_id, settled_round);

-- The state after step seq, which can be rebuilt from the events. It is cut into pieces, because
-- a database holds several copies of a value in memory while it writes it.
CREATE TABLE IF NOT EXISTS session_checkpoint (
  session_id UUID NOT NULL,
  piece      INTEGER NOT NULL,
  seq        BIGINT NOT NULL,
  content    BYTEA NOT NULL,
  PRIMARY KEY (session_id, piece)
);

-- The Idempotency-Key of a request that gave a session input, and the round that it began at.
CREATE TABLE IF NOT EXISTS request_key (
  session_id   UUID NOT NULL,
  key_id       UUID NOT NULL,
  request_hash VARCHAR(64) NOT NULL,
  round_number BIGINT NOT NULL,
  PRIMARY KEY (session_id, key_id)
);
