package dev.tollgate.sql.internal.statement;

import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Collects changes to a statement's text, by token. Not thread-safe. */
public final class TextEdits {
    private final SqlText sql;
    private final List<Edit> replacements = new ArrayList<>();
    private final BitSet replaced = new BitSet();
    private final Map<Integer, String> before = new HashMap<>();
    private final Map<Integer, String> after = new HashMap<>();

    public TextEdits(SqlText sql) {
        this.sql = sql;
    }

    /** @throws IllegalStateException if a token was replaced already */
    public void add(Edit edit) {
        int taken = replaced.nextSetBit(edit.first());
        if (taken >= 0 && taken <= edit.last()) {
            throw new IllegalStateException("Two rewrites meet at " + sql.near(taken) + ".");
        }
        replaced.set(edit.first(), edit.last() + 1);
        replacements.add(edit);
    }

    public void addAll(List<Edit> edits) {
        edits.forEach(this::add);
    }

    public boolean replaces(int token) {
        return replaced.get(token);
    }

    public boolean isEmpty() {
        return replacements.isEmpty() && before.isEmpty() && after.isEmpty();
    }

    /** Text that is added later stands further from the token. */
    public void insertBefore(int token, String text) {
        before.merge(token, " " + text + " ", (inner, outer) -> outer + inner);
    }

    /** Text that is added later stands further from the token. */
    public void insertAfter(int token, String text) {
        after.merge(token, " " + text + " ", String::concat);
    }

    public void surround(TokenRange range, String opening, String closing) {
        insertBefore(range.first(), opening);
        insertAfter(range.last(), closing);
    }

    public String text() {
        return text(new TokenRange(0, sql.size() - 1));
    }

    /** The changed text of a part that no replacement reaches out of. */
    public String text(TokenRange range) {
        Map<Integer, Edit> starts = new HashMap<>();
        replacements.forEach(edit -> starts.put(edit.first(), edit));
        StringBuilder text = new StringBuilder();
        int next = range.first();
        while (next <= range.last()) {
            Edit edit = starts.get(next);
            int last = edit == null ? next : edit.last();
            if (next > range.first()) {
                int gapStart = sql.at(next - 1).end();
                int gapEnd = sql.at(next).start();
                text.append(sql.text(), gapStart, gapEnd);
            }
            text.append(before.getOrDefault(next, ""))
                    .append(edit == null ? sql.source(next, next) : edit.replacement())
                    .append(after.getOrDefault(last, ""));
            next = last + 1;
        }
        return text.toString();
    }
}
