package dev.tollgate.sql;

import dev.tollgate.Principal;
import dev.tollgate.ToolCall;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A database whose table sale has rows 1 and 3 of the tenant acme, and row 2 of the tenant bolt. */
final class TenantShop implements AutoCloseable {
    static final Principal ACME = tenant("acme");
    static final Map<String, Function<Principal, @Nullable Object>> CLAIM =
            Map.of("t", caller -> caller.claims().get("tenant"));

    final Fixture db;

    /** @param parts those of tenant-cases.sql to run after the one that makes sale */
    TenantShop(String engine, Path folder, String... parts) {
        db = new Fixture(engine, folder);
        db.execute(Stream.concat(Stream.of("shop"), Stream.of(parts))
                .flatMap(part -> Fixture.lines("tenant-cases.sql", part))
                .toArray(String[]::new));
    }

    static Principal tenant(Object claim) {
        return new Principal("agent", Set.of(), Map.of("tenant", claim));
    }

    SQLToolset.Builder writable() {
        return SQLToolset.builder(db.url).allowWrites(true);
    }

    SQLToolset.Builder filtered() {
        return writable().rowFilter("sale", "tenant = :t", CLAIM);
    }

    SQLToolset.Builder filteredAndMasked() {
        return filtered().maskedColumn("sale.card", "substr(card, 7)");
    }

    ToolResult ask(SQLToolset.Builder toolset, String sql) {
        return ask(toolset, ACME, sql);
    }

    /** Closes the gate again, since DuckDB's file cannot be read directly while a toolset has it open. */
    ToolResult ask(SQLToolset.Builder toolset, Principal caller, String sql) {
        try {
            return ask(db.serve(toolset.build()), caller, sql);
        } finally {
            db.closeGates();
        }
    }

    static ToolResult ask(Gate gate, Principal caller, String sql) {
        return gate.call(ToolCall.of("query", Map.of("sql", sql)).withPrincipal(caller));
    }

    /** The rows of an answer, as JSON text. */
    static String rows(ToolResult result) {
        return Json.write(Fixture.answer(result).get("rows"));
    }

    List<String> sales() {
        return db.read("SELECT * FROM sale ORDER BY id");
    }

    List<String> sale(int id) {
        return db.read("SELECT tenant, card, note FROM sale WHERE id = " + id);
    }

    @Override
    public void close() {
        db.close();
    }
}
