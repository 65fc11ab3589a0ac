package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.testkit.ScratchDatabase;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PostgresTest extends EngineContract {
    @Override
    String engine() {
        return "postgres";
    }

    @Override
    boolean isRunning(String mark) {
        return !db.read(
                        "SELECT 1 FROM pg_stat_activity WHERE state = 'active' AND pid <> pg_backend_pid() AND query LIKE '%"
                                + mark + "%'")
                .isEmpty();
    }

    @Test
    void aPatternAllowsASchemaAndANameOnlyItsOwnTable() {
        Gate gate = db.open(builder -> builder.allowedTables("sales.*", "pet"));
        assertThat(rows(gate, "SELECT count(*) FROM sales.pet, SALES.\"Orders\", public.pet"))
                .isEqualTo("[[0]]");
        assertRefused(query(gate, "SELECT * FROM \"Pet\""));
        assertThat(gate.call("list_tables", Map.of()).text())
                .contains("sales.\\\"Orders\\\"", "materialized view")
                .doesNotContain("owner");
        assertRefused(query(db.open(builder -> builder.allowedTables("*", "*.*")), "SELECT * FROM pg_authid"));
    }

    @Test
    void aBareNameFollowsTheSearchPath() {
        Gate gate = db.serve(SQLToolset.builder(db.url + "&currentSchema=sales,public")
                .allowedTables("public.pet")
                .build());
        assertRefused(query(gate, "SELECT * FROM pet"));
        assertThat(rows(gate, "SELECT count(*) FROM public.pet")).isEqualTo("[[3]]");
    }

    @Test
    void withoutAListOnlyTheStructuralCatalogViewsAreOpen() {
        Gate gate = db.open(builder -> builder);
        assertThat(rows(gate, "SELECT count(*) FROM information_schema.tables WHERE table_name = 'hidden'"))
                .isEqualTo("[[1]]");
        for (String view : List.of("pg_shadow", "pg_stats", "pg_stat_activity", "pg_file_settings", "pg_largeobject")) {
            assertRefused(query(gate, "SELECT * FROM " + view));
        }
    }

    @Test
    void aListedFunctionWorksByEverySpelling() {
        Gate gate = db.guarded(builder -> builder.allowedFunctions("peek", "public.peek_op"));
        assertThat(rows(gate, "SELECT peek(p), public.peek(p), p.peek, 1 <<>> 2 FROM pet p LIMIT 1"))
                .contains(Fixture.SECRET);
        assertRefused(query(gate, "SELECT sales.peek(1)"));
    }

    @Test
    void aPartitionKeepsTheDeniedColumnsOfItsParent() {
        assertThat(answer(query(db.open(builder -> builder.deniedColumns("card.pin")), "SELECT * FROM card_1")))
                .containsEntry("columns", List.of("id"));
    }

    @Test
    void stringsAreReadInTheModeOfTheSession() {
        Gate gate = db.serve(SQLToolset.builder(db.url + "&options=-c%20standard_conforming_strings=off")
                .allowedTables("pet")
                .build());
        assertThat(rows(gate, "SELECT 'it\\'s'")).isEqualTo("[[\"it's\"]]");
        assertRefused(query(gate, "SELECT '\\'', v FROM hidden --'"));
    }

    @Test
    void rowsTooLargeToFetchTogetherAreFetchedOneByOne() {
        assertThat(answer(query(guarded(), "SELECT repeat('z', 3000000) FROM generate_series(1, 40)")))
                .containsEntry("truncated_by", "max_bytes");
    }

    @Test
    void aConnectionThatTheServerEndedIsReplaced() {
        Gate gate =
                db.serve(SQLToolset.builder(db.url + "&ApplicationName=ended").build());
        answer(query(gate, "SELECT 1"));
        assertThat(
                        db.read(
                                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'ended' AND datname = current_database()"))
                .isNotEmpty();
        assertThat(rows(gate, "SELECT 2")).isEqualTo("[[2]]");
    }

    @Test
    void aWrongPasswordIsNoReasonToTryAgain() {
        try (ScratchDatabase locked = ScratchDatabase.postgres()) {
            for (String password : List.of("", "password=not-this-one")) {
                Gate gate = db.serve(SQLToolset.builder(locked.url().replaceFirst("password=[^&]*", password))
                        .build());
                assertThat(query(gate, "SELECT 1").text())
                        .contains("check the user and the password")
                        .doesNotContain("Try again");
            }
            db.closeGates();
        }
    }

    @Test
    void aDatabaseThatIsDownAtFirstIsFoundLater() {
        try (ScratchDatabase late = ScratchDatabase.postgres()) {
            db.execute("ALTER DATABASE " + late.name() + " ALLOW_CONNECTIONS false");
            Gate gate = db.serve(SQLToolset.builder(late.url()).build());
            assertThat(query(gate, "SELECT 1").toString())
                    .startsWith("unavailable: The database cannot be reached")
                    .contains("not currently accepting");
            db.execute("ALTER DATABASE " + late.name() + " ALLOW_CONNECTIONS true");
            assertThat(rows(gate, "SELECT 1")).isEqualTo("[[1]]");
            late.execute("CREATE TABLE fresh (n int)");
            assertThat(rows(gate, "SELECT n FROM fresh")).isEqualTo("[]");
            db.closeGates();
        }
    }

    @Test
    void checkWarnsOfAnOverPrivilegedUser() throws Exception {
        try (SQLToolset toolset =
                SQLToolset.builder(db.url.substring("jdbc:".length())).build()) {
            assertThat(toolset.check()).singleElement().asString().contains("may change tables");
        }
    }

    @Test
    void aTableNamedLikeAFunctionHidesNoQuery() {
        db.execute("CREATE TABLE position (v text)");
        Gate gate = db.open(builder -> builder.allowedTables("position").allowWrites(true));
        assertThat(query(gate, "INSERT INTO position ((SELECT 'a') UNION SELECT v FROM hidden)")
                        .text())
                .contains("\"hidden\" is not available");
    }

    @Test
    void cancellingStopsTheStatementInTheDatabase() throws Exception {
        assertCancellingStops();
    }
}
