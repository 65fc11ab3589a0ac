-- name: current
SELECT id FROM tollgate_run WHERE principal = ? AND origin = ? AND seen_at > ? ORDER BY seen_at DESC LIMIT 1

-- name: touch
INSERT INTO tollgate_run (principal, id, origin, started_at, seen_at) VALUES (?, ?, ?, ?, ?)
ON CONFLICT (principal, id) DO UPDATE SET seen_at = excluded.seen_at

-- name: go_on
UPDATE tollgate_run SET seen_at = ? WHERE principal = ? AND id = ?

-- name: count_error
INSERT INTO tollgate_run AS r (principal, id, origin, started_at, seen_at, errors) VALUES (?, ?, '', ?, ?, 1)
ON CONFLICT (principal, id) DO UPDATE SET errors = r.errors + 1 RETURNING errors

-- name: count_citation
INSERT INTO tollgate_run AS r (principal, id, origin, started_at, seen_at, citations) VALUES (?, ?, '', ?, ?, 1)
ON CONFLICT (principal, id) DO UPDATE SET citations = r.citations + 1 RETURNING citations

-- name: find
SELECT * FROM tollgate_run WHERE principal = ? AND id = ?

-- name: annotate
UPDATE tollgate_run SET metadata = ? WHERE principal = ? AND id = ?

-- name: list
SELECT * FROM tollgate_run WHERE ? IN ('', principal) AND ? IN ('', id) ORDER BY seen_at DESC, id LIMIT ?

-- name: idle
SELECT * FROM tollgate_run WHERE seen_at < ? LIMIT 500

-- name: delete_budgets
DELETE FROM tollgate_budget WHERE principal = ? AND run = ?

-- name: delete_citations
DELETE FROM tollgate_citation WHERE principal = ? AND run = ?

-- name: delete
DELETE FROM tollgate_run WHERE principal = ? AND id = ?
