-- name: insert
INSERT INTO tollgate_citation (principal, run, number, citation) VALUES (?, ?, ?, ?)

-- name: find
SELECT citation FROM tollgate_citation WHERE principal = ? AND run = ? AND number = ?

-- name: of_run
SELECT citation FROM tollgate_citation WHERE principal = ? AND run = ? ORDER BY number LIMIT ?
