package dev.tollgate.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.ErrorCode;
import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.config.QueryConfig;
import dev.tollgate.sql.internal.config.QueryConfig.Parameter;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.connect.DatabaseAddresses;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            postgres://ann:a@b#c@db:5433/shop                     | jdbc:postgresql://db:5433/shop | a@b#c
            postgresql://ann:a%40b+c@db/shop?sslmode=require      | jdbc:postgresql://db/shop      | a@b+c
            postgresql+psycopg://ann:5/?%@[::1]/shop              | jdbc:postgresql://[::1]/shop   | 5/?%
            jdbc:postgresql://db/shop?user=ann&password=a@b%23c   | jdbc:postgresql://db/shop      | a@b#c
            mysql://ann:a:b@db/shop                               | jdbc:mariadb://db/shop         | a:b
            jdbc:mysql://one,two:3307/shop?user=ann&password=a%40 | jdbc:mariadb://one,two:3307/shop | a%40
            """)
    void credentialsLeaveTheUrlAndBecomeSecrets(String url, String location, String password) {
        DatabaseAddress address = DatabaseAddresses.parse(url, null, null, folder);
        assertThat(address.location()).isEqualTo(location);
        assertThat(address.properties()).containsEntry("user", "ann").containsEntry("password", password);
        assertThat(address.secrets()).contains(password);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "postgres://ann:a@b#c",
                "postgres:/ann:a@b#c@db/shop",
                "mysql://ann:a@b#c@db:port/shop",
                "ann:a@b#c@db/shop",
                "host=db password=a@b#c",
                "oracle://ann:a@b#c@db"
            })
    void aMalformedUrlIsNotRepeated(String url) {
        assertThatThrownBy(() -> SQLToolset.builder(url).build())
                .isInstanceOf(ConfigException.class)
                .hasMessageNotContaining("b#c")
                .hasNoCause();
    }

    @Test
    void aMissingDriverIsNamedWithoutThePassword() {
        try (Gate gate = Gate.builder()
                .inMemoryStore()
                .toolset(SQLToolset.builder("jdbc:nothing://ann:a@b#c@db/shop").build())
                .build()) {
            assertThat(Fixture.query(gate, "SELECT 1").toString())
                    .startsWith("unavailable")
                    .contains("classpath")
                    .doesNotContain("b#c");
        }
    }

    @Test
    void mySqlsOwnSpellingOfTlsIsNotIgnored() {
        assertThat(DatabaseAddresses.parse("mysql://db/shop?ssl-mode=VERIFY_IDENTITY", null, null, folder)
                        .properties())
                .containsEntry("sslMode", "verify-full");
    }

    @Test
    void relativeFilesStartAtTheConfig() throws IOException {
        Path file = Files.createFile(folder.resolve("shop.db"));
        for (String url : List.of(
                "shop.db",
                "sqlite:shop.db",
                "sqlite://shop.db",
                "sqlite:///shop.db",
                "sqlite://" + file,
                "jdbc:sqlite:file:shop.db?mode=ro")) {
            assertThat(DatabaseAddresses.parse(url, null, null, folder).location())
                    .as(url)
                    .isEqualTo(file.toString());
        }
        assertThatThrownBy(() -> DatabaseAddresses.parse("shoop.db", null, null, folder))
                .hasMessageContaining("no file or folder");
    }

    @Test
    void unusableValuesFailAtTheStartAndNameTheirKey() {
        Map<String, UnaryOperator<SQLToolset.Builder>> mistakes = Map.of(
                "allowed_tables", builder -> builder.allowedTables(),
                "denied_columns", builder -> builder.deniedColumns("owner."),
                "max_rows", builder -> builder.maxRows(0),
                "max_bytes", builder -> builder.maxBytes(new ByteSize(10)),
                "allow_writes", builder -> builder.allowWrites(true));
        mistakes.forEach((key, mistake) -> assertThatThrownBy(() ->
                        mistake.apply(SQLToolset.builder(folder.toString())).build())
                .isInstanceOfSatisfying(
                        ConfigException.class, e -> assertThat(e.key()).isEqualTo(key)));
        QueryConfig unused = new QueryConfig(
                "", "SELECT 1", Map.of("id", new Parameter(QueryConfig.Type.INTEGER, null, null, null)), null);
        assertThatThrownBy(() ->
                        new SqlTools(Fixture.config("sqlite::memory:", null, Map.of("one", unused), null), folder))
                .hasMessageContaining("never uses :id");
    }

    @Test
    void onlyAQueryThatMayWriteLosesItsReadOnlyMark() {
        for (boolean writes : List.of(false, true)) {
            try (Gate gate = Gate.builder()
                    .inMemoryStore()
                    .toolset(SQLToolset.builder("sqlite::memory:")
                            .allowWrites(writes)
                            .build())
                    .build()) {
                assertThat(gate.tools())
                        .hasSize(4)
                        .allMatch(tool ->
                                tool.isDestructive() == (writes && tool.name().equals("query")));
            }
        }
    }

    @Test
    void aNamedQueryMayWriteWhereQueryMayNot() {
        try (Fixture db = new Fixture("sqlite", folder)) {
            QueryConfig birthday = new QueryConfig(
                    "",
                    "UPDATE pet SET age = age + 1 WHERE id = :id",
                    Map.of("id", new Parameter(QueryConfig.Type.INTEGER, null, null, null)),
                    true);
            Gate gate =
                    db.serve(new SqlTools(Fixture.config(db.url, null, Map.of("birthday", birthday), null), folder));
            assertThat(Fixture.answer(gate.call("birthday", Map.of("id", 1)))).containsEntry("rows_affected", 1L);
            assertThat(Fixture.query(gate, "UPDATE pet SET age = 0").error()).contains(ErrorCode.DENIED);
            assertThat(Fixture.rows(gate, "SELECT age FROM pet WHERE id = 1")).isEqualTo("[[4]]");
        }
    }

    @Test
    void withoutDuckDbOtherEnginesWorkAndDataFilesSayWhatIsMissing() throws Exception {
        String classpath = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> !entry.contains("duckdb_jdbc"))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(java, "-cp", classpath, WithoutDuckDb.class.getName(), folder.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
                .contains("[[1]]", "Add org.duckdb:duckdb_jdbc");
    }

    static final class WithoutDuckDb {
        public static void main(String[] arguments) {
            try (Gate gate = Gate.builder()
                    .inMemoryStore()
                    .toolset(SQLToolset.builder("sqlite::memory:").build())
                    .build()) {
                System.out.println(gate.call("query", Map.of("sql", "SELECT 1")));
            }
            SQLToolset.builder(arguments[0]).build();
        }
    }
}
