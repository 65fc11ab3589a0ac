package dev.tollgate.sql.internal.database;

import dev.tollgate.Principal;
import dev.tollgate.internal.thread.Lazy;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.engine.CatalogSource;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.guard.caller.CallerRules;
import dev.tollgate.sql.internal.guard.caller.RuleSource;
import dev.tollgate.sql.internal.guard.caller.RuledTables;
import dev.tollgate.sql.internal.jdbc.ConnectionWork;
import dev.tollgate.sql.internal.run.DatabaseLink;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One reading of a database's catalog, with all that is derived from it. A call is checked against one. Thread-safe. */
final class CatalogSnapshot {
    final VisibleCatalog access;
    final Object version;

    /** By {@link System#nanoTime}. */
    final long readAt;

    private final DatabaseLink link;
    private final CallerRules rules;
    private final Lazy<RuledTables> ruled;

    /** What each table was before anything else was read of it. Kept only where a rule depends on that. */
    private final Map<Table, String> stamps = new ConcurrentHashMap<>();

    CatalogSnapshot(
            DatabaseTarget target, DatabaseLink link, Function<SqlText, StatementModel> parser, Object version) {
        this.link = link;
        this.rules = target.callerRules();
        this.version = version;
        CatalogSource source = link.engine.catalog();
        SqlCatalog catalog = link.read(connection -> source.catalog(connection, table -> {
            if (rules.hasFiltersOrMasks()) {
                stamp(List.of(table));
            }
            return link.aside(() -> link.read(other -> source.columns(other, table)));
        }));
        this.access = new VisibleCatalog(catalog, target.rules());
        RuleSource facts = new LiveRuleSource(link, catalog, parser, table -> stamp(List.of(table)));
        this.ruled = new Lazy<>(() -> new RuledTables(access, link.engine.rules(), rules, facts));
        this.readAt = System.nanoTime();
    }

    RuledTables ruled() {
        return ruled.get();
    }

    /** @param caller null for the operator, whom no rule by caller binds */
    VisibleCatalog accessOf(@Nullable Principal caller) {
        return caller == null || rules.isEmpty() ? access : ruled().accessOf(caller);
    }

    /** What rules see as {@code tables}: the tables and their parents. */
    List<String> names(Collection<Table> tables) {
        return canonical(tables.stream().flatMap(table -> access.catalog().above(table).stream()));
    }

    /** What rules see as {@code sources}: all whose rows the tables may show. */
    List<String> sources(Collection<Table> tables) {
        return canonical(tables.stream().flatMap(table -> ruled().views().behind(table).stream()));
    }

    /**
     * Tells whether some tables, those that their filters and masks read, and the views behind them, are still as they were read. Empty where no rule depends on
     * their being so.
     *
     * @param sourcesAsked whether the gate has asked what is behind them
     */
    Optional<ConnectionWork<Boolean>> currency(Collection<Table> named, boolean sourcesAsked) {
        if (!(rules.hasFiltersOrMasks() || sourcesAsked) || named.isEmpty()) {
            return Optional.empty();
        }
        Set<Table> tables = new HashSet<>(named);
        named.stream().flatMap(ruled()::readByRulesOf).forEach(tables::add);
        List.copyOf(tables)
                .forEach(table -> ruled().views().of(table).tables().stream()
                        .filter(Table::derived)
                        .forEach(tables::add));
        stamp(tables);
        return Optional.of(connection -> link.engine.catalog().stamps(connection, tables).entrySet().stream()
                .allMatch(now -> now.getValue().equals(stamps.get(now.getKey()))
                        && now.getValue().startsWith(now.getKey().identity())));
    }

    private List<String> canonical(Stream<Table> tables) {
        return tables.map(access.catalog()::canonical).distinct().sorted().toList();
    }

    private void stamp(Collection<Table> tables) {
        List<Table> missing =
                tables.stream().filter(table -> !stamps.containsKey(table)).toList();
        if (!missing.isEmpty()) {
            link.aside(() -> link.read(connection -> link.engine.catalog().stamps(connection, missing)))
                    .forEach(stamps::putIfAbsent);
        }
    }
}
