package dev.tollgate.sql.internal.preview;

import dev.tollgate.WritePreview.Where;

/**
 * One INSERT, UPDATE, DELETE or MERGE of a statement, restated as a read.
 *
 * @param with the CTEs that the read needs before it
 * @param source a FROM clause and what follows it, with a row for each that would change; empty if there is none
 * @param listedRows how many rows the text itself lists, or -1
 * @param exact whether each of those rows would change
 * @param changesEach how many tables each of them may change a row of
 */
record WritePart(
        String verb, Where where, String with, String source, long listedRows, boolean exact, int changesEach) {
    String countQuery() {
        return with + "SELECT count(*) FROM (SELECT 1 AS one " + source + ") AS counted";
    }

    String rowsQuery() {
        return with + "SELECT * " + source;
    }

    WritePart under(String ctes) {
        return new WritePart(verb, where, ctes, source, listedRows, exact, changesEach);
    }

    WritePart withoutSource() {
        return new WritePart(verb, where, "", "", listedRows, exact, changesEach);
    }
}
