-- name: begin
BEGIN ISOLATION LEVEL READ COMMITTED

-- name: isolate
SET TRANSACTION ISOLATION LEVEL READ COMMITTED

-- name: isolate session
SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL READ COMMITTED

-- name: limits
-- A replica that freezes while it holds a lock must not stop the others for long.
SELECT set_config('lock_timeout', '10s', %1$s), set_config('idle_in_transaction_session_timeout', '8s', %1$s)

-- name: path
, set_config('search_path', %s, %s)

-- name: lock
SELECT pg_advisory_xact_lock('%d'::int, '%d'::int)

-- name: process
SELECT pg_backend_pid()

-- name: schema
SELECT 1 FROM pg_namespace WHERE nspname = ?

-- name: mark
COMMENT ON TABLE tollgate_version IS 'Placed by the schema in the URL of the store'

-- name: older store
-- A store on the default path that lacks the mark, unless the given schema has a store as well.
SELECT n.nspname FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
WHERE c.oid = to_regclass('tollgate_version') AND obj_description(c.oid, 'pg_class') IS NULL
  AND NOT EXISTS (SELECT FROM pg_tables WHERE tablename = 'tollgate_version' AND schemaname = ?)
