-- name: draw
INSERT INTO tollgate_budget AS b (name, principal, run, used, renews_at) VALUES (?, ?, ?, 1, ?)
ON CONFLICT (principal, run, name) DO UPDATE SET
  used = CASE WHEN b.renews_at BETWEEN 1 AND ? THEN 1 ELSE b.used + 1 END,
  renews_at = CASE WHEN b.renews_at <= ? OR b.used = 0 THEN excluded.renews_at ELSE b.renews_at END
WHERE b.renews_at BETWEEN 1 AND ? OR b.used < ?
RETURNING used, renews_at

-- name: refund
UPDATE tollgate_budget SET used = used - 1 WHERE name = ? AND principal = ? AND run = ? AND renews_at = ? AND used > 0

-- name: peek
SELECT used, renews_at FROM tollgate_budget
WHERE name = ? AND principal = ? AND run = ? AND renews_at NOT BETWEEN 1 AND ?

-- name: open_window
UPDATE tollgate_budget SET renews_at = ? WHERE name = ? AND principal = ? AND run = ? AND renews_at = 0

-- name: list
SELECT b.name, b.principal, b.run, b.used, b.renews_at
FROM tollgate_budget b LEFT JOIN tollgate_run r ON r.principal = b.principal AND r.id = b.run
WHERE ? IN ('', b.name) AND ? IN ('', b.principal) AND ? IN ('', b.run)
  AND b.renews_at NOT BETWEEN 1 AND ? AND b.used > 0
ORDER BY r.seen_at DESC NULLS FIRST, b.name, b.principal LIMIT ?

-- name: reset
DELETE FROM tollgate_budget WHERE ? IN ('', name) AND ? IN ('', principal) AND ? IN ('', run)
