package dev.tollgate.semantic.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.ConfigKeys;
import dev.tollgate.Description;
import dev.tollgate.sql.internal.config.SqlConfig;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code semantic} toolset. */
public record SemanticConfig(
        @Description("The folder of a project in Wren AI's MDL format, or its compiled mdl.json.")
        Path project,

        @Description("read_only removes store_query. Default: read_write.") @Nullable
        MemoryMode memory,

        @Description("Without url: the profile in Wren's profiles.yml. Default: the project's, or else the active one.")
        @Nullable
        String profile,

        @Description(
                "The access controls' values, each a constant, {claim: NAME} or {principal: name}. Default: the claim of the same name.")
        @Nullable
        Map<String, Object> sessionProperties,

        @ConfigKeys SqlConfig sql) {
    public enum MemoryMode {
        READ_WRITE,
        READ_ONLY
    }

    public SemanticConfig {
        if (profile != null && sql.url() != null) {
            throw new ConfigException("profile", "Both url and profile name the database. Remove one.");
        }
        if (sql.allowWrites() != null) {
            throw new ConfigException(
                    "allow_writes", "A semantic toolset only reads. Remove allow_writes; to write, add a sql toolset.");
        }
        if (sql.maxRowsAffected() != null) {
            throw new ConfigException("max_rows_affected", "A semantic toolset only reads. Remove max_rows_affected.");
        }
        if (sql.queries() != null) {
            throw new ConfigException(
                    "queries",
                    "Named queries read physical tables, which a semantic toolset keeps out of reach. Make them views"
                            + " of the project, or move them to a sql toolset.");
        }
    }
}
