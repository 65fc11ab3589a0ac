package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.config.SqlConfigDraft;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.PreparedSql;
import dev.tollgate.sql.internal.database.Unguarded;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the cases of guard-cases.txt, each of which pins one decision of the guard. That file explains its lines. */
class GuardCasesTest {
    private static final Pattern SETTING = Pattern.compile("(filter|mask|deny|allow) ([^:]+)(?:: (.*))?");
    private static final Pattern BARRIER =
            Pattern.compile("WHERE false OFFSET 0|LIMIT 1000000000000000000|LIMIT -1 OFFSET 0");
    private static final Map<String, Object> VALUES = Map.of(
            "t",
            "acme",
            "seven",
            7L,
            "odd",
            "7x",
            "half",
            new BigDecimal("1.5"),
            "yes",
            true,
            "day",
            LocalDate.of(2024, 1, 2));

    private final SoftAssertions softly = new SoftAssertions();
    private final List<String> settings = new ArrayList<>();
    private Database database;

    @ParameterizedTest
    @CsvSource({
        "postgres, barriers",
        "duckdb, barriers",
        "mariadb, barriers",
        "sqlite, barriers",
        "postgres, views",
        "sqlite, views",
        "postgres, filters",
        "mariadb, filters",
        "postgres, columns",
        "mariadb, columns",
        "duckdb, columns",
        "sqlite, columns"
    })
    void eachCaseEndsAsListed(String engine, String topic, @TempDir Path folder) {
        try (TenantShop shop = new TenantShop(engine, folder)) {
            List<String> lines =
                    Fixture.lines("guard-cases.txt", topic + " on " + engine).toList();
            assertThat(lines).isNotEmpty();
            shop.db.execute(lines.stream()
                    .filter(line -> line.startsWith("> "))
                    .map(line -> line.substring(2))
                    .toArray(String[]::new));
            try {
                lines.stream().filter(line -> !line.startsWith("> ")).forEach(line -> read(shop, line));
            } finally {
                close();
            }
        }
        softly.assertAll();
    }

    private void read(TenantShop shop, String line) {
        if (SETTING.matcher(line).matches()) {
            close();
            settings.add(line);
            return;
        } else if (database == null) {
            database = open(shop);
        }
        String sql = line.substring(0, line.lastIndexOf(" => "));
        String expected = line.substring(sql.length() + 4);
        softly.assertThat(outcome(sql, expected)).as(sql).contains(expected);
    }

    private String outcome(String sql, String expected) {
        Map<String, Object> given = valuesIn(sql);
        try {
            PreparedSql prepared = database.prepare(database.read(sql, given.keySet()), true, TenantShop.ACME);
            if (expected.endsWith("barrier") || expected.startsWith("sends ")) {
                String text = Unguarded.rewritten(prepared, given)
                        .replaceAll("\\s+", " ")
                        .replace('`', '"');
                return expected.startsWith("sends ")
                        ? "sends " + (text.contains(expected.substring(6)) ? expected.substring(6) : text)
                        : BARRIER.matcher(text).find() ? "a barrier" : "no barrier";
            }
            return prepared.run(given, true, null).text();
        } catch (ToolException refusal) {
            return refusal.getMessage();
        }
    }

    private Database open(TenantShop shop) {
        SqlConfigDraft draft = new SqlConfigDraft(shop.db.url);
        draft.allowWrites = true;
        for (String line : settings) {
            Matcher setting = SETTING.matcher(line);
            assertThat(setting.matches()).isTrue();
            switch (setting.group(1)) {
                case "filter" -> draft.rowFilter(setting.group(2), setting.group(3), valuesIn(setting.group(3)));
                case "mask" -> draft.maskedColumn(setting.group(2), setting.group(3));
                case "deny" -> draft.deniedColumns = List.of(setting.group(2).split(", "));
                default -> draft.allowedTables = List.of(setting.group(2).split(", "));
            }
        }
        settings.clear();
        return new Database(DatabaseTarget.of(draft.config(), Path.of("")), "list_tables");
    }

    private static Map<String, Object> valuesIn(String sql) {
        Map<String, Object> used = new HashMap<>(VALUES);
        used.keySet()
                .removeIf(name ->
                        !Pattern.compile("(?<!:):" + name + "\\b").matcher(sql).find());
        return used;
    }

    private void close() {
        if (database != null) {
            database.close();
            database = null;
        }
    }
}
