-- name: keys
SELECT key_hash FROM tollgate_value WHERE collection = ?

-- name: insert
INSERT INTO tollgate_value (collection, key_hash, name, content, stored_at) VALUES (?, ?, ?, ?, ?)

-- name: delete
DELETE FROM tollgate_value WHERE collection = ? AND key_hash = ?

-- name: summaries
SELECT name FROM tollgate_value WHERE collection = ? AND stored_at > ? ORDER BY substr(key_hash, 1, 12)

-- name: find
SELECT name, content FROM tollgate_value WHERE collection = ? AND key_hash LIKE ? AND stored_at > ?
