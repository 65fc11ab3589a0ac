package dev.tollgate.sql.internal.database;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.guard.IdleRules;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.run.DatabaseLink;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The guard's copy of a database's catalog. While calls come, a server's copy is renewed beside them, so that none waits
 * for it; a call that finds it too old all the same reads it itself. Thread-safe.
 */
final class CatalogCache {
    static final Duration LIFE = Duration.ofSeconds(10);

    private static final Duration RENEW_AFTER = Duration.ofSeconds(8);

    /** Then the database is left in peace, so that one which sleeps when idle can. */
    private static final Duration RENEW_FOR = Duration.ofMinutes(5);

    private final DatabaseLink link;
    private final Function<Object, CatalogSnapshot> reader;
    private final AtomicBoolean renewing = new AtomicBoolean();
    private volatile @Nullable CatalogSnapshot snapshot;
    private volatile long wantedAt;

    /** @param reader reads the catalog, given the version of the files behind it */
    CatalogCache(DatabaseLink link, Function<Object, CatalogSnapshot> reader) {
        this.link = link;
        this.reader = reader;
    }

    /** One that is at most so old. */
    CatalogSnapshot get(Duration life) {
        long now = System.nanoTime();
        long oldest = now - life.toNanos();
        wantedAt = now;
        Object version = link.version();
        CatalogSnapshot known = snapshot;
        if (known != null && known.readAt - oldest >= 0 && known.version.equals(version)) {
            return known;
        }
        return link.aside(() -> reload(oldest, version));
    }

    private synchronized CatalogSnapshot reload(long oldest, Object version) {
        CatalogSnapshot known = snapshot;
        if (known != null && known.readAt - oldest >= 0 && known.version.equals(version)) {
            return known;
        }
        CatalogSnapshot read = reader.apply(version);
        if (known == null) {
            warnOfIdleColumns(read.access);
        }
        snapshot = read;
        if (link.engine.isServer() && renewing.compareAndSet(false, true)) {
            link.later(RENEW_AFTER, this::renew);
        }
        return read;
    }

    private void renew() {
        CatalogSnapshot before = requireNonNull(snapshot);
        long now = System.nanoTime();
        long early = before.readAt + RENEW_AFTER.toNanos() - now;
        if (early > 0) {
            link.later(Duration.ofNanos(early), this::renew);
            return;
        }
        renewing.set(false);
        if (now - wantedAt < RENEW_FOR.toNanos()) {
            try {
                reload(now, link.version()).access.catalog().readColumnsOf(before.access.catalog());
            } catch (ToolException e) {
                // The next call reads it itself, and is told why that fails.
            }
        }
    }

    /** A misspelt entry protects nothing. A server goes on, since a column may be dropped while it runs. */
    private static void warnOfIdleColumns(VisibleCatalog access) {
        new IdleRules(access)
                .unknownColumns()
                .forEach(warning -> LoggerFactory.getLogger(CatalogCache.class)
                        .warn("{} If it is misspelt, the column is not protected.", warning));
    }
}
