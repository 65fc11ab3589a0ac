package dev.tollgate.semantic;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.semantic.internal.SemanticConfig;
import dev.tollgate.semantic.internal.SemanticConfig.MemoryMode;
import dev.tollgate.semantic.internal.SemanticTools;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gives an agent the models, views, cubes and business rules of a project in Wren AI's MDL format, in place of a
 * database's tables, with a memory of questions and their SQL. It only reads the database. Thread-safe.
 *
 * <pre>{@code
 * SemanticToolset.builder("postgres://reader@localhost/shop", Path.of("shop-project")).password(secret).build()
 * }</pre>
 */
public final class SemanticToolset implements Toolset {
    private final Toolset tools;

    private SemanticToolset(Toolset tools) {
        this.tools = tools;
    }

    /**
     * @param urlOrFile the database, in any form that the SQL toolset takes
     * @param project the folder that holds {@code wren_project.yml}, or a compiled {@code mdl.json}
     */
    public static Builder builder(String urlOrFile, Path project) {
        return new Builder(urlOrFile, project);
    }

    /** Takes the database from Wren's profiles: the project's, or else the active one. */
    public static Builder builder(Path project) {
        return new Builder(null, project);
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
        private final Path project;
        private MemoryMode memory = MemoryMode.READ_WRITE;
        private final Map<String, Object> sessionProperties = new HashMap<>();
        private @Nullable String profile;

        private Builder(@Nullable String url, Path project) {
            this.database = new SqlConfigDraft(url);
            this.project = project;
        }

        public Builder profile(String profile) {
            this.profile = profile;
            return this;
        }

        /** Where a value of the project's access controls comes from, in place of the claim of its name. */
        public Builder sessionProperty(String name, Function<Principal, @Nullable Object> value) {
            sessionProperties.put(name, value);
            return this;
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

        /** The only physical tables that models may read, such as {@code orders} or {@code sales.*}. */
        public Builder allowedTables(String... patterns) {
            database.allowedTables = List.of(patterns);
            return this;
        }

        /** Physical columns that no model may read, as {@code column}, {@code table.column} or {@code schema.table.column}. */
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

        /** Sets {@code memory: read_only}, which removes {@code store_query}. */
        public Builder readOnlyMemory() {
            this.memory = MemoryMode.READ_ONLY;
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

        /** @throws ConfigException if a value or the project is unusable */
        public SemanticToolset build() {
            return new SemanticToolset(new SemanticTools(
                    new SemanticConfig(project, memory, profile, sessionProperties, database.config()), Path.of("")));
        }
    }
}
