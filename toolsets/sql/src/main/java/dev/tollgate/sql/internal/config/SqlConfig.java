package dev.tollgate.sql.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.guard.caller.CallerRules;
import dev.tollgate.sql.internal.result.AnswerLimits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code sql} toolset. */
public record SqlConfig(
        @Description(
                "A JDBC URL, a postgres://, mysql:// or sqlite: URL, a database file, a data file or a folder of them. Only a semantic toolset can do without.")
        @Nullable
        String url,

        @Description("The database user, unless the URL names one.") @Nullable
        String user,

        @Description("The user's password. Write ${NAME} to take it from the environment.") @Nullable
        String password,

        @Description("What the data is about, for the model.") @Nullable
        String description,

        @Description("The only tables that may be used, such as orders or sales.*. Leave it out for all.") @Nullable
        List<String> allowedTables,

        @Description("Columns that are never shown, as column, table.column or schema.table.column.") @Nullable
        List<String> deniedColumns,

        @Description("By table, the rows that a caller has.") @Nullable
        Map<String, CallerRules.RowFilter> rowFilters,

        @Description(
                "Tables that need no row filter. Once this is given, any other table without one is hidden from filtered callers.")
        @Nullable
        List<String> unfilteredTables,

        @Description("By table.column, what callers get in its place.") @Nullable
        Map<String, CallerRules.Mask> maskedColumns,

        @Description(
                "PostgreSQL: a role and settings for each transaction, so that its own grants and row security decide.")
        CallerRules.@Nullable Session session,

        @Description("Functions that may be called besides the harmless built-in ones.") @Nullable
        List<String> allowedFunctions,

        @Description("Whether query takes INSERT, UPDATE, DELETE and MERGE. Default: false.") @Nullable
        Boolean allowWrites,

        @Description("A write that changes more rows is rolled back. Default: no limit.") @Nullable
        Integer maxRowsAffected,

        @Description("The most rows in an answer. Default: 50.") @Nullable
        Integer maxRows,

        @Description("The largest answer. Default: 256KiB.") @Nullable
        ByteSize maxBytes,

        @Description("The most rows in an answer to a Python script. Default: 100000.") @Nullable
        Integer nestedMaxRows,

        @Description("The largest answer to a Python script. Default: 16MiB.") @Nullable
        ByteSize nestedMaxBytes,

        @Description("How long a statement may run. Default: 30s.") @Nullable
        Duration timeout,

        @Description("How many statements may run at once. Default: 8.") @Nullable
        Integer maxConnections,

        @Description("The jars of a JDBC driver that is not built in.") @Nullable
        List<Path> classpath,

        @Description("Named queries, each of which becomes a tool.") @Nullable
        Map<String, QueryConfig> queries,

        @Description("How to read data files that leave it open.") @Nullable
        FileOptions files) {

    private static final ByteSize SMALLEST_ANSWER = ByteSize.kibibytes(1);
    private static final ByteSize LARGEST_ANSWER = ByteSize.mebibytes(512);

    public SqlConfig {
        requireCount("max_rows_affected", maxRowsAffected, 1_000_000_000);
        requireCount("max_rows", maxRows, 10_000_000);
        requireCount("nested_max_rows", nestedMaxRows, 10_000_000);
        requireCount("max_connections", maxConnections, 1000);
        requireSize("max_bytes", maxBytes);
        requireSize("nested_max_bytes", nestedMaxBytes);
        if (timeout != null && timeout.toMillis() < 1) {
            throw new ConfigException("timeout", "timeout must be at least 1ms.");
        }
    }

    /** A database with every default. */
    public static SqlConfig of(String url) {
        return new SqlConfigDraft(url).config();
    }

    public boolean writes() {
        return Boolean.TRUE.equals(allowWrites);
    }

    public Duration deadline() {
        return requireNonNullElse(timeout, Duration.ofSeconds(30));
    }

    public Map<String, QueryConfig> namedQueries() {
        return requireNonNullElse(queries, Map.of());
    }

    /** A script may have at least as much as the model. */
    public AnswerLimits limits(boolean nested) {
        int rows = requireNonNullElse(maxRows, 50);
        int bytes = (int) requireNonNullElse(maxBytes, ByteSize.kibibytes(256)).bytes();
        return nested
                ? new AnswerLimits(
                        requireNonNullElse(nestedMaxRows, Math.max(rows, 100_000)),
                        nestedMaxBytes == null ? Math.max(bytes, 16 << 20) : (int) nestedMaxBytes.bytes(),
                        "nested_")
                : new AnswerLimits(rows, bytes, "");
    }

    /** The generated form would show the password. */
    @Override
    public String toString() {
        return "SqlConfig";
    }

    private static void requireCount(String key, @Nullable Integer value, int most) {
        if (value != null && (value < 1 || value > most)) {
            throw new ConfigException(key, key + " is " + value + ", and must be from 1 to " + most + ".");
        }
    }

    private static void requireSize(String key, @Nullable ByteSize size) {
        if (size != null && (size.bytes() < SMALLEST_ANSWER.bytes() || size.bytes() > LARGEST_ANSWER.bytes())) {
            throw new ConfigException(
                    key, key + " is " + size + ", and must be from " + SMALLEST_ANSWER + " to " + LARGEST_ANSWER + ".");
        }
    }
}
