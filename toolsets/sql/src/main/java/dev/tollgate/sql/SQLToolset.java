package dev.tollgate.sql;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives an agent one database through {@code list_tables}, {@code get_schema}, {@code query} and {@code check_query}.
 * It is read-only unless built otherwise, and connects on first use. Thread-safe.
 *
 * <pre>{@code
 * SQLToolset.builder("postgres://reader@localhost/shop").password(secret).allowedTables("orders", "sales.*").build()
 * }</pre>
 */
public final class SQLToolset implements Toolset {
    private final Toolset tools;

    private SQLToolset(Toolset tools) {
        this.tools = tools;
    }

    /**
     * @param urlOrFile a JDBC URL; a {@code postgres://}, {@code mysql://} or {@code sqlite:} URL; a SQLite or DuckDB
     *     file; or a CSV, TSV, Parquet, JSON or spreadsheet file, or a folder of them
     */
    public static Builder builder(String urlOrFile) {
        return new Builder(urlOrFile);
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return tools.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return tools.instructions(visible);
    }

    @Override
    public void warmUp() throws Exception {
        tools.warmUp();
    }

    @Override
    public List<String> check() throws Exception {
        return tools.check();
    }

    @Override
    public void close() {
        tools.close();
    }

    /** Each method sets the config key of the same name. Not thread-safe. */
    public static final class Builder {
        private final SqlConfigDraft database;

        private Builder(String url) {
            this.database = new SqlConfigDraft(url);
        }

        public Builder user(String user) {
            database.user = user;
            return this;
        }

        public Builder password(String password) {
            database.password = password;
            return this;
        }

        /** What the data is about, for the model. */
        public Builder description(String description) {
            database.description = description;
            return this;
        }

        /** The only tables that may be used, such as {@code orders} or {@code sales.*}. */
        public Builder allowedTables(String... patterns) {
            database.allowedTables = List.of(patterns);
            return this;
        }

        /** Columns that are never shown, as {@code column}, {@code table.column} or {@code schema.table.column}. */
        public Builder deniedColumns(String... patterns) {
            database.deniedColumns = List.of(patterns);
            return this;
        }

        /** Callers have only the rows that fit. Each {@code :name} is bound from the caller, who is denied if that gives null. */
        public Builder rowFilter(
                String table,
                String where,
                Map<String, Function<Principal, @Nullable Object>> bind,
                String... exceptRoles) {
            database.rowFilter(table, where, bind, exceptRoles);
            return this;
        }

        /** Tables that need no row filter. Any other table without one is then hidden from filtered callers. */
        public Builder unfilteredTables(String... patterns) {
            database.unfilteredTables = List.of(patterns);
            return this;
        }

        /** Callers get the expression in the place of {@code table.column}. */
        public Builder maskedColumn(String column, String sql, String... exceptRoles) {
            database.maskedColumn(column, sql, exceptRoles);
            return this;
        }

        /** On PostgreSQL, the role of each of the caller's transactions. */
        public Builder sessionRole(Function<Principal, @Nullable Object> role) {
            database.sessionRole = role;
            return this;
        }

        /** On PostgreSQL, a custom setting of each of them, such as {@code app.tenant}. */
        public Builder sessionSetting(String name, Function<Principal, @Nullable Object> value) {
            database.sessionSettings.put(name, value);
            return this;
        }

        /** Functions that may be called besides the harmless built-in ones. */
        public Builder allowedFunctions(String... patterns) {
            database.allowedFunctions = List.of(patterns);
            return this;
        }

        /** Lets {@code query} take INSERT, UPDATE, DELETE and MERGE. */
        public Builder allowWrites(boolean allowWrites) {
            database.allowWrites = allowWrites;
            return this;
        }

        /** A write that changes more rows is rolled back. */
        public Builder maxRowsAffected(int maxRowsAffected) {
            database.maxRowsAffected = maxRowsAffected;
            return this;
        }

        public Builder maxRows(int maxRows) {
            database.maxRows = maxRows;
            return this;
        }

        public Builder maxBytes(ByteSize maxBytes) {
            database.maxBytes = maxBytes;
            return this;
        }

        /** The limit when another tool, such as a Python script, is the caller. */
        public Builder nestedMaxRows(int nestedMaxRows) {
            database.nestedMaxRows = nestedMaxRows;
            return this;
        }

        public Builder nestedMaxBytes(ByteSize nestedMaxBytes) {
            database.nestedMaxBytes = nestedMaxBytes;
            return this;
        }

        public Builder timeout(Duration timeout) {
            database.timeout = timeout;
            return this;
        }

        public Builder maxConnections(int maxConnections) {
            database.maxConnections = maxConnections;
            return this;
        }

        /** @throws ConfigException if a value is unusable */
        public SQLToolset build() {
            return new SQLToolset(new SqlTools(database.config(), Path.of("")));
        }
    }
}
