-- name: head
SELECT sequence, hash FROM tollgate_receipt ORDER BY sequence DESC LIMIT 1

-- name: insert
INSERT INTO tollgate_receipt (sequence, written_at, principal, run, tool, outcome, hash, receipt)
VALUES (?, ?, ?, ?, ?, ?, ?, ?)

-- name: page
SELECT sequence, receipt FROM tollgate_receipt WHERE sequence > ? AND sequence <= ? ORDER BY sequence LIMIT 500

-- name: oldest
SELECT sequence FROM tollgate_receipt ORDER BY sequence LIMIT 1

-- name: latest
SELECT receipt FROM tollgate_receipt
WHERE sequence > ? AND sequence <= ? AND ? IN ('', principal) AND ? IN ('', run) AND ? IN ('', tool)
  AND (? IN ('', outcome) OR ? = 'failed'
    AND outcome NOT IN ('', 'ok', 'started', 'approval_pending', 'approved', 'edited', 'answered'))
  AND written_at >= ? AND written_at < ?
ORDER BY sequence DESC LIMIT ?

-- name: latest_of_run
SELECT receipt FROM tollgate_receipt
WHERE sequence > ? AND sequence <= ? AND principal = ? AND run = ? AND ? IN ('', tool)
  AND (? IN ('', outcome) OR ? = 'failed'
    AND outcome NOT IN ('', 'ok', 'started', 'approval_pending', 'approved', 'edited', 'answered'))
  AND written_at >= ? AND written_at < ?
ORDER BY sequence DESC LIMIT ?

-- name: first_kept
SELECT sequence FROM tollgate_receipt WHERE written_at >= ? ORDER BY sequence LIMIT 1

-- name: before
SELECT sequence, hash FROM tollgate_receipt WHERE sequence < ? ORDER BY sequence DESC LIMIT 1

-- name: delete_oldest
DELETE FROM tollgate_receipt
WHERE sequence IN (SELECT sequence FROM tollgate_receipt WHERE sequence <= ? ORDER BY sequence LIMIT 2000)
