package dev.tollgate.files.internal.text;

import dev.tollgate.internal.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Collects one page of a list of JSON objects, bounded by count and by size. */
public final class ListPage {
    private final List<Map<String, Object>> items = new ArrayList<>();
    private final int offset;
    private final int limit;
    private int room;
    private int skipped;
    private boolean full;

    public ListPage(int offset, int limit, int maxChars) {
        this.offset = offset;
        this.limit = limit;
        this.room = maxChars;
    }

    /** Returns whether more items are wanted. */
    public boolean offer(Map<String, Object> item) {
        if (skipped < offset) {
            skipped++;
            return true;
        }
        room -= Json.write(item).length() + 1;
        full = full || items.size() == limit || (room < 0 && !items.isEmpty());
        if (!full) {
            items.add(item);
        }
        return !full;
    }

    /** A modifiable answer with the items under this key. */
    public Map<String, Object> answer(String key) {
        return Json.object(key, items, "truncated", full, "next_offset", full ? offset + items.size() : null);
    }
}
