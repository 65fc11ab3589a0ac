-- name: put
INSERT INTO tollgate_value (collection, key_hash, name, content, stored_at) VALUES (?, ?, ?, ?, ?)
ON CONFLICT (collection, key_hash) DO UPDATE SET content = excluded.content, stored_at = excluded.stored_at

-- name: of_owner
SELECT name, content, stored_at FROM tollgate_value WHERE collection = ? AND stored_at NOT BETWEEN 1 AND ?

-- name: of_kind
SELECT name, content, stored_at FROM tollgate_value WHERE collection LIKE ? AND stored_at NOT BETWEEN 1 AND ? ORDER BY name

-- name: delete
DELETE FROM tollgate_value WHERE collection = ? AND key_hash = ?

-- name: delete_owner
DELETE FROM tollgate_value WHERE collection = ?

-- name: expire
DELETE FROM tollgate_value WHERE collection LIKE ? AND stored_at BETWEEN 1 AND ?
