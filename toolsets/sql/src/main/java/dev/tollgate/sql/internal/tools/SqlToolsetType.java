package dev.tollgate.sql.internal.tools;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import dev.tollgate.sql.internal.config.SqlConfig;
import java.nio.file.Path;

/** The config type {@code sql}. */
public final class SqlToolsetType implements ToolsetType<SqlConfig> {
    @Override
    public String name() {
        return "sql";
    }

    @Override
    public Class<SqlConfig> configType() {
        return SqlConfig.class;
    }

    @Override
    public Toolset create(SqlConfig config, Path directory) {
        return new SqlTools(config, directory);
    }
}
