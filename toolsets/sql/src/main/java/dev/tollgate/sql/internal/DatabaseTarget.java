package dev.tollgate.sql.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DatabaseAddress.Kind;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.sql.internal.engine.DataFiles;
import dev.tollgate.sql.internal.engine.DuckDb;
import dev.tollgate.sql.internal.engine.MySql;
import dev.tollgate.sql.internal.engine.OtherJdbcEngine;
import dev.tollgate.sql.internal.engine.Postgres;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.engine.Sqlite;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.guard.CallerRules;
import dev.tollgate.sql.internal.guard.GuardRules;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;

/** A config that was found usable, without connecting or loading any driver. */
public record DatabaseTarget(SqlConfig config, DatabaseAddress address, GuardRules rules) {
    /** @throws ConfigException if a value is unusable */
    public static DatabaseTarget of(SqlConfig config, Path directory) {
        if (config.url() == null) {
            throw new ConfigException("url", "\"url\" is missing. Give the database's URL, or a file.");
        }
        return of(config, DatabaseAddresses.parse(config.url(), config.user(), config.password(), directory));
    }

    /** With an address that came from elsewhere than the config's {@code url}. */
    public static DatabaseTarget of(SqlConfig config, DatabaseAddress address) {
        GuardRules rules = GuardRules.of(config.allowedTables(), config.deniedColumns(), config.allowedFunctions());
        DatabaseTarget target = new DatabaseTarget(
                config,
                address,
                rules.with(new CallerRules(
                        requireNonNullElse(config.rowFilters(), Map.of()),
                        requireNonNullElse(config.maskedColumns(), Map.of()),
                        config.session(),
                        rules.allowedFunctions())));
        Kind kind = target.address.kind();
        if ((kind == Kind.DUCKDB || kind == Kind.DATA_FILES)
                && DatabaseTarget.class.getResource("/org/duckdb/DuckDBDriver.class") == null) {
            throw new ConfigException(
                    "url", "DuckDB files and data files need DuckDB. Add org.duckdb:duckdb_jdbc to the class path.");
        }
        if (kind != Kind.POSTGRES && config.session() != null) {
            throw new ConfigException(
                    "session", "session needs PostgreSQL. On " + target.engineName() + ", use row_filters.");
        }
        if (kind == Kind.OTHER && !target.rules.byCaller().isEmpty()) {
            throw new ConfigException("Row filters and masks need PostgreSQL, MySQL, SQLite or DuckDB.");
        }
        if (kind == Kind.DATA_FILES && target.isWritable()) {
            throw new ConfigException(
                    "allow_writes", "Data files are read-only. To write, use a SQLite or DuckDB file.");
        }
        if (kind != Kind.DATA_FILES && config.files() != null) {
            throw new ConfigException("files", "files applies only where url is a data file or a folder. Remove it.");
        }
        for (Path jar : target.classpath()) {
            if (kind != Kind.OTHER) {
                throw new ConfigException(
                        "classpath", "The driver for " + target.engineName() + " is built in. Remove classpath.");
            } else if (!Files.exists(jar)) {
                throw new ConfigException("classpath", "There is no file " + jar + ".");
            }
        }
        return target;
    }

    public String engineName() {
        return switch (address.kind()) {
            case POSTGRES -> "PostgreSQL";
            case MYSQL -> "MySQL/MariaDB";
            case SQLITE -> "SQLite";
            case DUCKDB, DATA_FILES -> "DuckDB";
            case OTHER -> address.location().replaceFirst("(?s)^\\w+:(\\w*).*", "$1");
        };
    }

    int connections() {
        return requireNonNullElse(config.maxConnections(), 8);
    }

    SqlEngine open(ScheduledExecutorService timer) {
        SqlEngineSettings settings = new SqlEngineSettings(address, isWritable(), connections(), classpath(), timer);
        return switch (address.kind()) {
            case POSTGRES -> new Postgres(settings);
            case MYSQL -> new MySql(settings);
            case SQLITE -> new Sqlite(settings);
            case DUCKDB -> new DuckDb(settings);
            case DATA_FILES ->
                new DataFiles(
                        settings,
                        requireNonNullElse(config.files(), FileOptions.NONE),
                        requireNonNullElse(config.deniedColumns(), List.of()),
                        !rules.byCaller().isEmpty());
            case OTHER -> new OtherJdbcEngine(settings);
        };
    }

    private List<Path> classpath() {
        return requireNonNullElse(config.classpath(), List.of());
    }

    private boolean isWritable() {
        return config.writes() || config.namedQueries().values().stream().anyMatch(QueryConfig::mayWrite);
    }
}
