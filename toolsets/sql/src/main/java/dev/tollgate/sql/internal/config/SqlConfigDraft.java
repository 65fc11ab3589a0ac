package dev.tollgate.sql.internal.config;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.guard.caller.CallerRules;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a database while a Java builder collects them. One that is not set has its default. */
public final class SqlConfigDraft {
    private final @Nullable String url;
    private final Map<String, CallerRules.RowFilter> rowFilters = new LinkedHashMap<>();
    private final Map<String, CallerRules.Mask> maskedColumns = new LinkedHashMap<>();
    public final Map<String, Object> sessionSettings = new LinkedHashMap<>();
    public @Nullable Object sessionRole;
    public @Nullable String user;
    public @Nullable String password;
    public @Nullable String description;
    public @Nullable List<String> allowedTables;
    public @Nullable List<String> deniedColumns;
    public @Nullable List<String> unfilteredTables;
    public @Nullable List<String> allowedFunctions;
    public @Nullable Boolean allowWrites;
    public @Nullable Integer maxRowsAffected;
    public @Nullable Integer maxRows;
    public @Nullable ByteSize maxBytes;
    public @Nullable Integer nestedMaxRows;
    public @Nullable ByteSize nestedMaxBytes;
    public @Nullable Duration timeout;
    public @Nullable Integer maxConnections;
    public @Nullable List<Path> classpath;
    public @Nullable Map<String, QueryConfig> queries;
    public @Nullable FileOptions files;

    public SqlConfigDraft(@Nullable String url) {
        this.url = url;
    }

    public void rowFilter(String table, String where, Map<String, ?> bind, String... exceptRoles) {
        if (rowFilters.put(table, new CallerRules.RowFilter(where, Map.copyOf(bind), List.of(exceptRoles))) != null) {
            throw new ConfigException(
                    "row_filters." + table, table + " has a row filter already. Join the two with AND.");
        }
    }

    public void maskedColumn(String column, String sql, String... exceptRoles) {
        maskedColumns.put(column, new CallerRules.Mask(sql, List.of(exceptRoles)));
    }

    /** Throws {@link dev.tollgate.ConfigException} if a value is unusable. */
    public SqlConfig config() {
        return new SqlConfig(
                url,
                user,
                password,
                description,
                allowedTables,
                deniedColumns,
                rowFilters,
                unfilteredTables,
                maskedColumns,
                sessionRole == null && sessionSettings.isEmpty()
                        ? null
                        : new CallerRules.Session(sessionRole, sessionSettings),
                allowedFunctions,
                allowWrites,
                maxRowsAffected,
                maxRows,
                maxBytes,
                nestedMaxRows,
                nestedMaxBytes,
                timeout,
                maxConnections,
                classpath,
                queries,
                files);
    }
}
