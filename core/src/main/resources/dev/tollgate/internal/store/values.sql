-- name: put
INSERT INTO tollgate_value (collection, key_hash, name, content, stored_at) VALUES (?, ?, ?, ?, ?)
ON CONFLICT (collection, key_hash) DO UPDATE SET content = excluded.content, stored_at = excluded.stored_at

-- name: all
SELECT name, content FROM tollgate_value WHERE collection = ? ORDER BY stored_at, name

-- name: remove
DELETE FROM tollgate_value WHERE collection = ? AND key_hash = ?
