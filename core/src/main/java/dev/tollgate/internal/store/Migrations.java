package dev.tollgate.internal.store;

import dev.tollgate.StoreException;
import dev.tollgate.internal.text.Resources;
import java.sql.SQLException;

/** Brings a store to this version's format. Migration N is the resource {@code N.sql}; a released one never changes. */
final class Migrations {
    static final int VERSION = 1;

    private Migrations() {}

    static void apply(StoreBackend backend) throws SQLException {
        backend.exclusively("migration", session -> {
            session.execute("CREATE TABLE IF NOT EXISTS tollgate_version (version INTEGER NOT NULL)");
            int found = session.first("SELECT coalesce(max(version), 0) FROM tollgate_version", row -> row.getInt(1))
                    .orElse(0);
            if (found > VERSION) {
                throw new StoreException(
                        "The store has format version " + found + ", and this Tollgate knows versions up to " + VERSION
                                + ". Upgrade Tollgate, or give it another store.",
                        null,
                        true);
            }
            for (int version = found + 1; version <= VERSION; version++) {
                for (String statement :
                        Resources.text(Migrations.class, version + ".sql").split(";\n", -1)) {
                    if (!statement.isBlank()) {
                        session.execute(backend.definition(statement));
                    }
                }
                session.update("INSERT INTO tollgate_version (version) VALUES (?)", version);
            }
            if (found == 0) {
                backend.created(session);
            }
            return VERSION;
        });
    }
}
