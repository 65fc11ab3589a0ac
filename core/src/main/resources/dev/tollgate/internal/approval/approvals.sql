-- name: find_call
SELECT * FROM tollgate_approval WHERE principal = ? AND fingerprint = ? AND expires_at > ?
ORDER BY decision = '', created_at LIMIT 1

-- name: find_asked
SELECT * FROM tollgate_approval WHERE principal = ? AND fingerprint LIKE ? AND expires_at > ?
ORDER BY decision = '', created_at

-- name: find
SELECT * FROM tollgate_approval WHERE id = ? AND expires_at > ?

-- name: find_ticket
SELECT * FROM tollgate_approval WHERE principal = ? AND ticket = ? AND expires_at > ?

-- name: count_pending
SELECT count(*) FROM tollgate_approval WHERE principal = ? AND decision = '' AND expires_at > ?

-- name: insert
INSERT INTO tollgate_approval (id, fingerprint, ticket, principal, request, decision, created_at, expires_at)
VALUES (?, ?, ?, ?, ?, '', ?, ?)

-- name: decide
UPDATE tollgate_approval SET decision = ? WHERE id = ? AND decision = '' AND expires_at > ?

-- name: use
DELETE FROM tollgate_approval WHERE id = ? AND decision <> '' AND decision NOT LIKE '{"unrecorded"%' AND expires_at > ?

-- name: pending
SELECT * FROM tollgate_approval WHERE decision = '' AND expires_at > ? ORDER BY created_at, id LIMIT 1000

-- name: any
SELECT 1 FROM tollgate_approval LIMIT 1

-- name: due
SELECT * FROM tollgate_approval WHERE expires_at <= ? OR decision LIKE '{"unrecorded"%'
ORDER BY decision = '', expires_at LIMIT 1000

-- name: recorded
UPDATE tollgate_approval SET decision = ? WHERE id = ?

-- name: expire
DELETE FROM tollgate_approval WHERE id = ? AND decision = ?
