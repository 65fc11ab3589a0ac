package dev.tollgate.sql;

import dev.tollgate.ByteSize;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.sql.internal.SqlConfig;
import dev.tollgate.sql.internal.SqlTools;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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
        private final String url;
        private @Nullable String user;
        private @Nullable String password;
        private @Nullable String description;
        private @Nullable List<String> allowedTables;
        private @Nullable List<String> deniedColumns;
        private @Nullable List<String> allowedFunctions;
        private @Nullable Boolean allowWrites;
        private @Nullable Integer maxRowsAffected;
        private @Nullable Integer maxRows;
        private @Nullable ByteSize maxBytes;
        private @Nullable Integer nestedMaxRows;
        private @Nullable ByteSize nestedMaxBytes;
        private @Nullable Duration timeout;
        private @Nullable Integer maxConnections;

        private Builder(String url) {
            this.url = url;
        }

        public Builder user(String user) {
            this.user = user;
            return this;
        }

        public Builder password(String password) {
            this.password = password;
            return this;
        }

        /** What the data is about, for the model. */
        public Builder description(String description) {
            this.description = description;
            return this;
        }

        /** The only tables that may be used, such as {@code orders} or {@code sales.*}. */
        public Builder allowedTables(String... patterns) {
            this.allowedTables = List.of(patterns);
            return this;
        }

        /** Columns that are never shown, as {@code column}, {@code table.column} or {@code schema.table.column}. */
        public Builder deniedColumns(String... patterns) {
            this.deniedColumns = List.of(patterns);
            return this;
        }

        /** Functions that may be called besides the harmless built-in ones. */
        public Builder allowedFunctions(String... patterns) {
            this.allowedFunctions = List.of(patterns);
            return this;
        }

        /** Lets {@code query} take INSERT, UPDATE, DELETE and MERGE. */
        public Builder allowWrites(boolean allowWrites) {
            this.allowWrites = allowWrites;
            return this;
        }

        /** A write that changes more rows is rolled back. */
        public Builder maxRowsAffected(int maxRowsAffected) {
            this.maxRowsAffected = maxRowsAffected;
            return this;
        }

        public Builder maxRows(int maxRows) {
            this.maxRows = maxRows;
            return this;
        }

        public Builder maxBytes(ByteSize maxBytes) {
            this.maxBytes = maxBytes;
            return this;
        }

        /** The limit when another tool, such as a Python script, is the caller. */
        public Builder nestedMaxRows(int nestedMaxRows) {
            this.nestedMaxRows = nestedMaxRows;
            return this;
        }

        public Builder nestedMaxBytes(ByteSize nestedMaxBytes) {
            this.nestedMaxBytes = nestedMaxBytes;
            return this;
        }

        public Builder timeout(Duration timeout) {
            this.timeout = timeout;
            return this;
        }

        public Builder maxConnections(int maxConnections) {
            this.maxConnections = maxConnections;
            return this;
        }

        /** @throws ConfigException if a value is unusable */
        public SQLToolset build() {
            SqlConfig config = new SqlConfig(
                    url,
                    user,
                    password,
                    description,
                    allowedTables,
                    deniedColumns,
                    allowedFunctions,
                    allowWrites,
                    maxRowsAffected,
                    maxRows,
                    maxBytes,
                    nestedMaxRows,
                    nestedMaxBytes,
                    timeout,
                    maxConnections,
                    null,
                    null,
                    null);
            return new SQLToolset(new SqlTools(config, Path.of("")));
        }
    }
}
