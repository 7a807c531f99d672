-- Format 1. The same statements run on H2 and on PostgreSQL.

CREATE TABLE mdp (
  id           UUID PRIMARY KEY,
  name         VARCHAR(2000),
  created_at   TIMESTAMP(6) WITH TIME ZONE NOT NULL,
  request_hash VARCHAR(64),
  model        VARCHAR(20) NOT NULL,
  state_count  INTEGER NOT NULL,
  pair_count   INTEGER NOT NULL,
  content      BYTEA NOT NULL
);
CREATE INDEX mdp_by_age ON mdp (created_at);

-- A session is hidden while it is being imported or deleted.
CREATE TABLE learning_session (
  id            UUID PRIMARY KEY,
  mdp_id        UUID NOT NULL REFERENCES mdp (id),
  name          VARCHAR(2000),
  created_at    TIMESTAMP(6) WITH TIME ZONE NOT NULL,
  request_hash  VARCHAR(64),
  settings      VARCHAR(2000) NOT NULL,
  hidden        BOOLEAN NOT NULL,
  replay_of     UUID,
  replay_rounds BIGINT,
  replay_error  VARCHAR(4000)
);
CREATE INDEX session_by_age ON learning_session (created_at);
CREATE INDEX session_by_mdp ON learning_session (mdp_id);

-- A round's parts are its hints, if any, and then the loss that closes it. Whoever inserts a key
-- first has the part, which is how instances that share the database agree.
CREATE TABLE round_event (
  session_id      UUID NOT NULL,
  round_number    BIGINT NOT NULL,
  part            INTEGER NOT NULL,
  loss            BYTEA,
  hint            BYTEA,
  weights         BYTEA,
  expected_loss   DOUBLE PRECISION NOT NULL,
  stationary_loss DOUBLE PRECISION NOT NULL,
  moved           DOUBLE PRECISION NOT NULL,
  cumulative_loss DOUBLE PRECISION NOT NULL,
  PRIMARY KEY (session_id, round_number, part),
  FOREIGN KEY (session_id) REFERENCES learning_session (id)
);

-- The learner's state in round_number, which can be rebuilt from the events. It is cut into
-- pieces, because a database holds several copies of a value in memory while it writes it.
CREATE TABLE checkpoint (
  session_id   UUID NOT NULL REFERENCES learning_session (id),
  piece        INTEGER NOT NULL,
  round_number BIGINT NOT NULL,
  content      BYTEA NOT NULL,
  PRIMARY KEY (session_id, piece)
);
