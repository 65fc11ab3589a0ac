package dev.tollgate.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.result.AnswerLimits;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.statement.SqlCommand;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlText;
import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The lexer, the parser and the limits, each by itself. */
class LayersTest {
    private static final SqlDialect POSTGRES = LexerFuzzer.DIALECTS.get(0);
    private static final ScheduledExecutorService TIMER = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        return thread;
    });

    private final SqlParser parser = new SqlParser(TIMER);

    @Property(seed = "1", tries = 2000)
    void anyTextIsRefusedOrReadTheSameTwice(@ForAll long seed) {
        Random random = new Random(seed);
        LexerFuzzer.check(
                LexerFuzzer.scraps(random),
                LexerFuzzer.DIALECTS.get(random.nextInt(LexerFuzzer.DIALECTS.size())),
                parser);
    }

    @Property(seed = "1", tries = 300)
    void anAnswerIsJsonWithinItsLimitsAndSaysWhenItIsCut(
            @ForAll List<String> values, @ForAll @IntRange(min = 1, max = 30) int rows) throws SQLException {
        SqlAnswer answer = new SqlAnswer(new AnswerLimits(rows, 1024, ""), List.of());
        Iterator<String> source = values.iterator();
        answer.fill(List.of("v"), List.of("text"), () -> source.hasNext() ? List.of(source.next()) : null);
        Map<String, Object> json = Json.parseObject(answer.json());
        assertThat(answer.json().getBytes(UTF_8).length).isLessThanOrEqualTo(1024);
        assertThat(Json.asList(json.get("rows")))
                .hasSizeLessThanOrEqualTo(rows)
                .hasSize(((Long) json.get("row_count")).intValue());
        assertThat(json)
                .containsEntry(
                        "truncated",
                        !json.get("rows").equals(values.stream().map(List::of).toList()));
    }

    @Test
    void whatAParserHasReadBeforeNeverChangesItsReading() {
        QueryGenerator generator = new QueryGenerator("generator.txt", "postgres", 1);
        int models = 0;
        for (int i = 0; i < 400; i++) {
            String whole = generator.next();
            String text = i % 4 == 0 ? whole.substring(0, whole.length() / 2) : whole;
            Object expected = reading(new SqlParser(TIMER), text);
            assertThat(reading(parser, text)).as(text).isEqualTo(expected);
            models += expected instanceof SqlCommand ? 1 : 0;
        }
        assertThat(models).isBetween(200, 399);
    }

    private static Object reading(SqlParser reader, String text) {
        try {
            return reader.model(SqlLexer.read(text, POSTGRES, Set.of())).command();
        } catch (ToolException refusal) {
            return refusal.getMessage();
        }
    }

    @Test
    void theLexerBlanksCommentsAndNothingElse() {
        assertThat(SqlLexer.read("SELECT/*;*/'/*;*/' -- ;\n, 1;;", POSTGRES, Set.of())
                        .text())
                .isEqualTo("SELECT     '/*;*/'     \n, 1");
    }

    @Test
    void aTableIsReplacedOnlyWhereNoCteStandsForIt() {
        SqlText sql = SqlLexer.read(
                "WITH pet AS (TABLE pet) SELECT * FROM pet, public.pet p, (SELECT 1 FROM owner) owner",
                POSTGRES,
                Set.of());
        List<SqlText.Edit> edits = parser.model(sql).references().stream()
                .filter(table -> table.binding() == Binding.TABLE)
                .flatMap(table -> table.replacedBy("Q", sql).stream())
                .toList();
        assertThat(sql.edited(edits).replaceAll(" +", " "))
                .isEqualTo(
                        "WITH pet AS ( SELECT * FROM (Q) pet ) SELECT * FROM pet, (Q) p, (SELECT 1 FROM (Q) owner ) owner");
    }

    @Test
    void longAndDeepStatementsAreReadOrRefusedButNeverHang() {
        for (String sql : List.of(
                "SELECT 1 FROM pet WHERE id IN (1" + ", 2".repeat(20_000) + ")",
                "SELECT 1 FROM pet WHERE id = 0" + " OR id = 1".repeat(2000),
                "SELECT 1 FROM pet WHERE " + "(".repeat(40) + "id = 1" + " OR id = 2)".repeat(40),
                "SELECT " + "abs(".repeat(40) + "id" + ")".repeat(40) + " FROM pet")) {
            assertThat(parser.model(SqlLexer.read(sql, POSTGRES, Set.of())).references())
                    .hasSize(1);
        }
        for (String sql : List.of(
                "SELECT " + "(".repeat(60) + "CASE WHEN 1 THEN 2" + ")".repeat(60),
                "SELECT " + "(CASE WHEN (".repeat(25) + "1 1 1" + ") THEN 1 END)".repeat(25),
                "SELECT " + "(".repeat(5000) + "1" + ")".repeat(5000))) {
            assertThatThrownBy(() -> parser.model(SqlLexer.read(sql, POSTGRES, Set.of())))
                    .isInstanceOf(ToolException.class);
        }
    }
}
