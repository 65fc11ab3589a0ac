package dev.tollgate.sql.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.sql.internal.files.FileOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a database while a Java builder collects them. One that is not set has its default. */
public final class SqlConfigDraft {
    private final String url;
    public @Nullable String user;
    public @Nullable String password;
    public @Nullable String description;
    public @Nullable List<String> allowedTables;
    public @Nullable List<String> deniedColumns;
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

    public SqlConfigDraft(String url) {
        this.url = url;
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
