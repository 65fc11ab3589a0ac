package dev.tollgate.sql.internal;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ToolException;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.connect.DatabaseAddress.Kind;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.IdleRules;
import dev.tollgate.sql.internal.guard.RuledTables;
import dev.tollgate.sql.internal.guard.SqlGuard;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The guard's copy of a database's catalog. While calls come, a server's copy is renewed beside them, so that none
 * waits for it; a call that finds it too old all the same reads it itself. Thread-safe.
 */
final class CatalogCache {
    static final Duration LIFE = Duration.ofSeconds(10);

    private static final Duration RENEW_AFTER = Duration.ofSeconds(8);
    /** Then the database is left in peace, so that one which sleeps when idle can. */
    private static final Duration RENEW_FOR = Duration.ofMinutes(5);

    /** @param readAt by {@link System#nanoTime} */
    record Snapshot(SqlGuard guard, Lazy<RuledTables> ruled, Object version, long readAt) {}

    private final DatabaseTarget target;
    private final DatabaseLink link;
    private final Function<VisibleCatalog, SqlGuard> guards;
    private final RuledTables.Source source;
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile @Nullable Snapshot snapshot;
    private volatile long wantedAt;

    CatalogCache(
            DatabaseTarget target,
            DatabaseLink link,
            Function<VisibleCatalog, SqlGuard> guards,
            RuledTables.Source source) {
        this.target = target;
        this.link = link;
        this.guards = guards;
        this.source = source;
    }

    /** One that is at most so old. */
    Snapshot get(Duration life) {
        long now = System.nanoTime();
        long oldest = now - life.toNanos();
        wantedAt = now;
        Object version = link.version();
        Snapshot known = snapshot;
        if (known != null && known.readAt - oldest >= 0 && known.version.equals(version)) {
            return known;
        }
        return link.aside(() -> reload(oldest, version));
    }

    private synchronized Snapshot reload(long oldest, Object version) {
        Snapshot known = snapshot;
        if (known != null && known.readAt - oldest >= 0 && known.version.equals(version)) {
            return known;
        }
        SqlEngine engine = link.engine;
        SqlCatalog catalog = link.read(connection -> engine.catalog(
                connection, table -> link.aside(() -> link.read(other -> engine.columns(other, table)))));
        VisibleCatalog access = new VisibleCatalog(catalog, target.rules());
        if (known == null) {
            warnOfIdleColumns(access);
        }
        known = new Snapshot(
                guards.apply(access),
                new Lazy<>(() -> new RuledTables(access, target.rules().byCaller(), source)),
                version,
                System.nanoTime());
        snapshot = known;
        Kind kind = target.address().kind();
        if ((kind == Kind.POSTGRES || kind == Kind.MYSQL) && renewing.compareAndSet(false, true)) {
            link.later(RENEW_AFTER, this::renew);
        }
        return known;
    }

    private void renew() {
        Snapshot before = requireNonNull(snapshot);
        long now = System.nanoTime();
        long early = before.readAt + RENEW_AFTER.toNanos() - now;
        if (early > 0) {
            link.later(Duration.ofNanos(early), this::renew);
            return;
        }
        renewing.set(false);
        if (now - wantedAt < RENEW_FOR.toNanos()) {
            try {
                reload(now, link.version())
                        .guard
                        .access()
                        .catalog()
                        .readColumnsOf(before.guard.access().catalog());
            } catch (ToolException e) {
                // The next call reads it itself, and is told why that fails.
            }
        }
    }

    /** A misspelt entry protects nothing. A server goes on, since a column may be dropped while it runs. */
    private static void warnOfIdleColumns(VisibleCatalog access) {
        new IdleRules(access)
                .unknownColumns()
                .forEach(warning -> LoggerFactory.getLogger(Database.class)
                        .warn("{} If it is misspelt, the column is not protected.", warning));
    }
}
