package dev.tollgate.semantic;

import static dev.tollgate.semantic.Shop.answer;
import static dev.tollgate.semantic.Shop.call;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryTest {
    private Shop shop;

    @BeforeEach
    void fill(@TempDir Path folder) {
        shop = new Shop("sqlite", folder).withTables().withProject();
    }

    @AfterEach
    void close() {
        shop.close();
    }

    private static List<String> recall(Gate gate, String question, String field) {
        return Json.asList(answer(gate.call("recall_queries", Map.of("question", question)))
                        .get("queries"))
                .stream()
                .map(pair -> Json.string(Json.asObject(pair), field))
                .toList();
    }

    private static ToolResult store(Gate gate, String question, String sql) {
        return gate.call("store_query", Map.of("question", question, "sql", sql));
    }

    @Test
    void projectsPairsAreFoundByQuestionTagAndNamesInTheirSql() {
        Gate gate = shop.open();
        assertThat(recall(gate, "revenues", "sql")).containsExactly("SELECT sum(cents) FROM orders");
        assertThat(recall(gate, "takings", "source")).containsExactly("project");
        assertThat(recall(gate, "referrerId", "question")).containsExactly("Who was referred by someone?");
        assertThat(recall(gate, "zebra AND (\"* 亀", "question")).isEmpty();
        assertThat(store(gate, "what is the total  revenue", "SELECT 0").error())
                .contains(ErrorCode.DENIED);
    }

    @Test
    void storedPairOutlivesARestartWithinItsProject(@TempDir Path home) throws IOException {
        Supplier<Gate> start =
                () -> shop.open(Gate.builder().home(home).toolset(shop.toolset().build()));
        Gate gate = start.get();
        assertThat(answer(store(gate, "How many zones?", "SELECT 3"))).containsEntry("replaced", false);
        assertThat(recall(gate, "zone", "sql")).containsExactly("SELECT 3");
        assertThat(answer(store(gate, "how many zones", "SELECT count(*) FROM regions")))
                .containsEntry("replaced", true);
        assertThat(store(gate, "Zones again", "SELECT nope FROM regions").isError())
                .isTrue();
        assertThat(recall(gate, "zone", "sql")).containsExactly("SELECT count(*) FROM regions");
        assertThat(recall(start.get(), "zone", "source")).containsExactly("stored");
        shop.edit("wren_project.yml", "name: shop", "name: another");
        assertThat(recall(start.get(), "zone", "sql")).isEmpty();
    }

    @Test
    void memoryIsBounded() {
        Gate gate = shop.open(Gate.builder()
                .inMemoryStore()
                .withoutReceipts()
                .toolset(shop.toolset().build()));
        assertThat(store(gate, "q".repeat(1001), "SELECT 1").error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(store(gate, "Long", "SELECT 1" + " ".repeat(10_000)).error()).contains(ErrorCode.INVALID_ARGUMENTS);
        assertThat(store(gate, " ", "SELECT 1").error()).contains(ErrorCode.INVALID_ARGUMENTS);
        IntStream.range(0, 2000).forEach(i -> answer(store(gate, "Question " + i, "SELECT 1")));
        assertThat(store(gate, "One more", "SELECT 1").text()).contains("limit of 2000");
        assertThat(answer(store(gate, "Question 7", "SELECT 2"))).containsEntry("replaced", true);
        assertThat(call(gate, "recall_queries", "{'question':'number 7','limit':1}")
                        .text())
                .contains("SELECT 2");
    }

    @Test
    void mostParaphrasesRecallTheirPairAmongThree() throws IOException {
        List<String[]> pairs = new SqlSections(Shop.class, "paraphrases.txt")
                .text("pairs")
                .lines()
                .map(line -> line.split(" \\| ", -1))
                .toList();
        Files.delete(shop.project.resolve("knowledge/sql/revenue.md"));
        shop.write(
                "queries.yml",
                Json.write(Map.of(
                        "pairs",
                        pairs.stream()
                                .map(pair -> Map.of("nl", pair[0], "sql", pair[1]))
                                .toList())));
        Gate gate = shop.open();
        long found = pairs.stream()
                .flatMap(pair -> Stream.of(pair[2], pair[3])
                        .filter(question -> recall(gate, question, "question").contains(pair[0])))
                .count();
        System.out.println("Recall at 3: " + found + " of " + 2 * pairs.size() + " model-written paraphrases");
        assertThat(found).isGreaterThan(pairs.size());
    }
}
