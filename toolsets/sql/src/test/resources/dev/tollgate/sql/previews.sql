-- Each line is a write on item (1 to 30), tag (two rows for each of 1 to 5) and copy (id 1 alone), after how sure its preview must be.
-- [all]
counted UPDATE item SET n = n + 1
counted UPDATE item SET note = 'where id = 1' -- WHERE id = 1
counted update item set n = 0 where id > 10 and note is not null
counted UPDATE item AS i SET n = (SELECT max(item_id) FROM tag WHERE item_id = i.id) WHERE i.id < 4
counted UPDATE item SET n = CASE WHEN id > 3 THEN 1 ELSE 2 END WHERE id IN (SELECT item_id FROM tag)
counted UPDATE item SET n = 1 WHERE id = 999
counted DELETE FROM item
counted DELETE FROM item WHERE id BETWEEN 3 AND 9 OR note = 'returning'
counted DELETE FROM item WHERE EXISTS (SELECT 1 FROM tag WHERE item_id = item.id)
counted INSERT INTO copy (id, n) VALUES (100, 1), (101, (SELECT count(*) FROM tag)), (102, coalesce(NULL, 3))
counted INSERT INTO copy SELECT id + 100, n FROM item WHERE id % 2 = 0
counted INSERT INTO copy (id, n) SELECT id + 100, 1 FROM item UNION ALL SELECT 99, 2
counted INSERT INTO copy (id, n) SELECT item.id + 100, item.n FROM item JOIN item other ON other.id = item.id ORDER BY 1 LIMIT 4
counted INSERT INTO copy (id, n) WITH few AS (SELECT id FROM item WHERE id > 25) SELECT id, 0 FROM few

-- [all but mysql]
counted DELETE FROM item WHERE EXISTS (SELECT 1 FROM tag WHERE item_id = item.id) RETURNING id

-- [postgres]
counted UPDATE item SET n = 1 FROM tag WHERE tag.item_id = item.id
counted UPDATE ONLY item SET note = (n IS DISTINCT FROM 2)::text WHERE id < 7 RETURNING id, note
counted UPDATE item SET n = 1 FROM tag
counted DELETE FROM item i USING tag t, copy c WHERE c.id = t.item_id AND t.item_id = i.id
counted WITH RECURSIVE up(k) AS (SELECT 1 UNION ALL SELECT k + 1 FROM up WHERE k < 6) DELETE FROM item WHERE id IN (SELECT k FROM up)
counted WITH gone AS (DELETE FROM item WHERE id < 8 RETURNING id) SELECT count(*) FROM gone
counted WITH a AS MATERIALIZED (SELECT 3 AS k), b AS (UPDATE item SET n = 0 WHERE id <= (SELECT k FROM a)) DELETE FROM tag WHERE item_id = 1
counted INSERT INTO copy AS c (id) OVERRIDING SYSTEM VALUE (SELECT id + 50 FROM item)
counted INSERT INTO tag DEFAULT VALUES
unknown WITH gone AS (DELETE FROM item WHERE id > 20 RETURNING id, n) INSERT INTO copy SELECT * FROM gone
at_most INSERT INTO copy VALUES (1, 1), (2, 2) ON CONFLICT (id) DO UPDATE SET n = 5, id = excluded.id
at_most INSERT INTO copy SELECT id, n FROM item ON CONFLICT DO NOTHING
at_most MERGE INTO copy c USING item i ON c.id = i.id WHEN MATCHED THEN UPDATE SET n = i.n WHEN NOT MATCHED THEN INSERT (id, n) VALUES (i.id, i.n)

-- [mariadb and mysql]
counted UPDATE LOW_PRIORITY item SET n = 1 ORDER BY id DESC LIMIT 7
counted DELETE QUICK FROM item WHERE id > 2 ORDER BY id LIMIT 3
counted INSERT copy SET id = 7, n = 8
counted INSERT INTO copy VALUE (7, 8), (9, 10)
counted INSERT INTO copy SELECT a.id + 100, b.id FROM item a JOIN item b ON a.id = b.id
unknown INSERT INTO copy SELECT id, id FROM item WHERE id > 1
at_most UPDATE item JOIN tag ON tag.item_id = item.id SET item.n = 99
at_most UPDATE item, copy SET item.n = 98, copy.n = 97 WHERE item.id = copy.id
at_most DELETE item FROM item JOIN tag ON tag.item_id = item.id
at_most DELETE FROM item USING item, tag WHERE tag.item_id = item.id
at_most INSERT IGNORE INTO copy SELECT id, n FROM item
at_most INSERT INTO copy VALUES (1, 1), (2, 2) ON DUPLICATE KEY UPDATE n = 5, id = id

-- [sqlite]
counted UPDATE item SET n = 1 FROM tag WHERE tag.item_id = item.id
counted WITH few AS (SELECT 4 AS k) DELETE FROM item WHERE id < (SELECT k FROM few)
counted INSERT OR REPLACE INTO copy VALUES (1, 5), (2, 6)
at_most INSERT OR IGNORE INTO copy SELECT id, n FROM item

-- [duckdb]
counted UPDATE item SET n = 1 FROM copy WHERE copy.id = item.id
counted DELETE FROM item USING tag WHERE tag.item_id = item.id
at_most INSERT INTO copy SELECT id, n FROM item ON CONFLICT DO NOTHING
at_most MERGE INTO copy c USING item i ON c.id = i.id WHEN MATCHED THEN UPDATE SET n = i.n
