package dev.tollgate.sql.internal.config;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DatabaseAddress.Kind;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.engine.SqlEngineSettings;
import dev.tollgate.sql.internal.engine.duckdb.DuckDb;
import dev.tollgate.sql.internal.engine.duckdb.DuckDbSyntax;
import dev.tollgate.sql.internal.engine.generic.OtherJdbcEngine;
import dev.tollgate.sql.internal.engine.mysql.MySql;
import dev.tollgate.sql.internal.engine.mysql.MySqlSyntax;
import dev.tollgate.sql.internal.engine.postgres.Postgres;
import dev.tollgate.sql.internal.engine.postgres.PostgresSyntax;
import dev.tollgate.sql.internal.engine.sqlite.Sqlite;
import dev.tollgate.sql.internal.engine.sqlite.SqliteSyntax;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.guard.GuardRules;
import dev.tollgate.sql.internal.guard.caller.CallerRules;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSyntax;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;

/** A config that was found usable, without connecting or loading any driver. */
public record DatabaseTarget(SqlConfig config, DatabaseAddress address, GuardRules rules, CallerRules callerRules) {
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
        CallerRules byCaller = new CallerRules(
                requireNonNullElse(config.rowFilters(), Map.of()),
                config.unfilteredTables(),
                requireNonNullElse(config.maskedColumns(), Map.of()),
                config.session(),
                rules.allowedFunctions());
        DatabaseTarget target = new DatabaseTarget(config, address, rules.byCaller(!byCaller.isEmpty()), byCaller);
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
        if (kind == Kind.OTHER && !byCaller.isEmpty()) {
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

    /** How the engine spells names, where that is known without connecting. */
    public Optional<SqlDialect> usualDialect() {
        Optional<SqlSyntax> syntax = switch (address.kind()) {
            case POSTGRES -> Optional.of(new PostgresSyntax(true));
            case MYSQL -> Optional.of(new MySqlSyntax("", SqlSyntax.Folding.IGNORE_CASE));
            case SQLITE -> Optional.of(new SqliteSyntax());
            case DUCKDB, DATA_FILES -> Optional.of(new DuckDbSyntax());
            case OTHER -> Optional.empty();
        };
        return syntax.map(SqlDialect::new);
    }

    public int connections() {
        return requireNonNullElse(config.maxConnections(), 8);
    }

    public SqlEngine open(ScheduledExecutorService timer) {
        SqlEngineSettings settings = new SqlEngineSettings(address, isWritable(), connections(), classpath(), timer);
        return switch (address.kind()) {
            case POSTGRES -> new Postgres(settings);
            case MYSQL -> new MySql(settings);
            case SQLITE -> new Sqlite(settings);
            case DUCKDB -> DuckDb.onDatabase(settings);
            case DATA_FILES ->
                DuckDb.onDataFiles(
                        settings,
                        requireNonNullElse(config.files(), FileOptions.NONE),
                        requireNonNullElse(config.deniedColumns(), List.of()),
                        rules.byCaller());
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
