package dev.tollgate.sql.internal.ownership;

import dev.tollgate.sql.internal.jdbc.JdbcRows;
import java.sql.SQLException;
import java.util.List;

/** Compares a digest of all rows that are not the caller's, before and after, in one snapshot. It reads the whole table. */
public final class DigestProof {
    private DigestProof() {}

    /** @param version a whole number that differs once a row has changed */
    public static OwnershipProof begin(CheckQueries queries, WatchedTable table, String version) throws SQLException {
        String query = "SELECT count(*), sum(" + version + ") FROM " + table.from() + " WHERE " + table.others();
        JdbcRows.Reader<String> digest = row -> row.getString(1) + " " + row.getString(2);
        List<String> before = queries.rows(query, digest);
        return reported -> queries.rows(query, digest).equals(before)
                ? OwnershipProof.Finding.CONFIRMED
                : OwnershipProof.Finding.BROKEN;
    }
}
