package dev.tollgate.sql.internal.guard.caller;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.ErrorCode;
import dev.tollgate.Principal;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.guard.NamePattern;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the operator set that depends on who calls: row filters, masks and the session. Immutable. */
public final class CallerRules {

    private static final Pattern NAME = Pattern.compile("[A-Za-z_][A-Za-z0-9_]{0,63}");
    /** Each of these can change a setting, or run a text as SQL. */
    private static final List<String> SETTING_FUNCTIONS = List.of(
            "set_config", "query_to_xml", "query_to_xml_and_xmlschema", "query_to_xmlschema", "ts_stat", "ts_rewrite");

    /** One entry of {@code row_filters}. */
    public record RowFilter(
            @Description("A condition on the table's columns, with :name for each value of bind.")
            String where,

            @Description("Each a constant, {claim: NAME} or {principal: name}.") @Nullable
            Map<String, Object> bind,

            @Description("Callers with one of these roles see every row.") @Nullable
            List<String> exceptRoles) {}

    /** One entry of {@code masked_columns}. */
    public record Mask(
            @Description("What callers get in the column's place: an expression on the table's columns.")
            String sql,

            @Description("Callers with one of these roles see the stored value.") @Nullable
            List<String> exceptRoles) {}

    /** The key {@code session}. */
    public record Session(
            @Description("The role of each transaction: a constant, {claim: NAME} or {principal: name}.") @Nullable
            Object role,

            @Description("Custom settings such as app.tenant, in the same forms.") @Nullable
            Map<String, Object> settings) {}

    /**
     * A row filter or a mask.
     *
     * @param key where it stands in config
     * @param pattern of a table, or of a table's column
     */
    record Entry(
            String key,
            NamePattern pattern,
            String sql,
            Map<String, CallerValue> bind,
            List<String> exceptRoles,
            boolean isFilter) {
        boolean binds(Principal caller) {
            return Collections.disjoint(exceptRoles, caller.roles());
        }
    }

    final List<Entry> filters = new ArrayList<>();
    final List<Entry> masks = new ArrayList<>();
    private final Map<String, CallerValue> settings = new LinkedHashMap<>();
    private final @Nullable List<NamePattern> unfiltered;

    /** One of each group of entries that bind the same callers to the same values, as thousands of filters may. */
    private final Collection<Entry> kinds;

    /** @throws ConfigException if an entry is malformed */
    public CallerRules(
            Map<String, RowFilter> rowFilters,
            @Nullable List<String> unfilteredTables,
            Map<String, Mask> maskedColumns,
            @Nullable Session session,
            List<NamePattern> allowedFunctions) {
        rowFilters.forEach((table, filter) -> {
            String key = "row_filters." + table;
            Map<String, CallerValue> bind = new LinkedHashMap<>();
            requireNonNullElse(filter.bind(), Map.<String, Object>of()).forEach((name, form) -> {
                if (!NAME.matcher(name).matches()
                        || !Pattern.compile("(?<!:):" + name + "\\b")
                                .matcher(filter.where())
                                .find()) {
                    throw new ConfigException(
                            key + ".bind." + name,
                            "The filter of " + table + " never uses :" + name + ". Use it or remove it.");
                }
                bind.put(name, CallerValue.of(key + ".bind." + name, form));
            });
            filters.add(new Entry(
                    key,
                    NamePattern.parseAll(key, List.of(table), 2, "orders or sales.*")
                            .get(0),
                    filter.where(),
                    bind,
                    requireNonNullElse(filter.exceptRoles(), List.of()),
                    true));
        });
        maskedColumns.forEach((column, mask) -> {
            String key = "masked_columns." + column;
            masks.add(new Entry(
                    key,
                    NamePattern.parseAll(key, List.of(column), 3, "sale.card").get(0),
                    mask.sql(),
                    Map.of(),
                    requireNonNullElse(mask.exceptRoles(), List.of()),
                    false));
        });
        if (session != null) {
            readSession(session, allowedFunctions);
        }
        if (unfilteredTables != null && filters.isEmpty()) {
            throw new ConfigException(
                    "unfiltered_tables",
                    "unfiltered_tables has no effect without row_filters. Add a filter, or remove it.");
        }
        unfiltered = unfilteredTables == null
                ? null
                : NamePattern.parseAll("unfiltered_tables", unfilteredTables, 2, "country or reference.*");
        Map<List<Object>, Entry> byKind = new LinkedHashMap<>();
        Stream.concat(filters.stream(), masks.stream())
                .forEach(entry -> byKind.putIfAbsent(
                        List.of(
                                entry.isFilter(),
                                entry.exceptRoles(),
                                entry.bind().values().stream()
                                        .map(CallerValue::form)
                                        .collect(Collectors.toSet())),
                        entry));
        kinds = byKind.values();
    }

    private void readSession(Session session, List<NamePattern> allowedFunctions) {
        requireNonNullElse(session.settings(), Map.<String, Object>of()).forEach((name, form) -> {
            if (!name.matches("[A-Za-z_]\\w*(\\.[A-Za-z_]\\w*)+")) {
                throw new ConfigException(
                        "session.settings." + name, "\"" + name + "\" is no custom setting. Name one like app.tenant.");
            }
            settings.put(name, CallerValue.of("session.settings." + name, form));
        });
        if (session.role() != null) {
            settings.put("role", CallerValue.of("session.role", session.role()));
        }
        if (settings.isEmpty()) {
            throw new ConfigException("session", "session needs a role or settings.");
        }
        for (String function : SETTING_FUNCTIONS) {
            if (allowedFunctions.stream().anyMatch(pattern -> pattern.matchesEnd("pg_catalog", function))) {
                throw new ConfigException(
                        "allowed_functions",
                        "With " + function + " an agent could change its session. Do not allow it.");
            }
        }
    }

    public boolean isEmpty() {
        return filters.isEmpty() && masks.isEmpty() && settings.isEmpty();
    }

    public boolean hasFiltersOrMasks() {
        return !kinds.isEmpty();
    }

    /**
     * What decides a caller's rows and values: the roles that free it from an entry, and whatever the other entries bind, with
     * null for a value that it lacks. It stays the same when config gains an entry of a kind that it already has.
     */
    public Map<String, Object> valuesOf(Principal caller) {
        if (isEmpty()) {
            return Map.of();
        }
        Set<String> freedBy = new TreeSet<>();
        Set<String> bound = new TreeSet<>();
        for (Entry entry : kinds) {
            entry.exceptRoles().stream().filter(caller.roles()::contains).forEach(freedBy::add);
            if (entry.binds(caller)) {
                entry.bind().forEach((name, value) -> bound.add(value.describe(name, caller)));
            }
        }
        settings.forEach((name, value) -> bound.add(name + " " + value.describe(name, caller)));
        return Map.of("freed_by", List.copyOf(freedBy), "bound", List.copyOf(bound));
    }

    /** Whether any row filter binds the caller. */
    boolean filters(Principal caller) {
        return kinds.stream().anyMatch(entry -> entry.isFilter() && entry.binds(caller));
    }

    /** Whether any mask binds the caller. */
    boolean masks(Principal caller) {
        return kinds.stream().anyMatch(entry -> !entry.isFilter() && entry.binds(caller));
    }

    /** Null unless the key is given. */
    @Nullable
    List<NamePattern> unfilteredTables() {
        return unfiltered;
    }

    boolean hasSession() {
        return !settings.isEmpty();
    }

    /** @throws ToolException if the caller lacks a value */
    Map<String, String> sessionOf(Principal caller) {
        Map<String, String> values = new LinkedHashMap<>();
        settings.forEach((name, value) -> {
            Object given = value.of(caller, "This database");
            // To PostgreSQL, the role "none" is the user who logged in.
            values.put(name, given instanceof Map || given instanceof List ? Json.write(given) : given.toString());
            if (name.equals("role") && (!(given instanceof String) || given.equals("none"))) {
                throw new ToolException(
                        ErrorCode.DENIED, "The caller's database role is not the name of a role. Tell the user.");
            }
        });
        return values;
    }
}
