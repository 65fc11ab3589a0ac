package dev.tollgate.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The types of every engine, against what the engine's own client shows. The values are in {@code types.sql}. */
class SqlValuesTest {
    private final TimeZone zone = TimeZone.getDefault();
    private final List<String> failures = new ArrayList<>();

    @TempDir
    Path folder;

    private record Sample(String type, String literal) {}

    @BeforeEach
    void chooseAZoneThatSkipsTimes() {
        TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    }

    @AfterEach
    void report() {
        TimeZone.setDefault(zone);
        assertThat(failures).isEmpty();
    }

    @Test
    void postgresAsPsqlShowsIt() throws Exception {
        List<Sample> samples = samples("postgres");
        try (Twin db = twin("postgres", samples)) {
            Database database = db.open(db.url, null, null);
            String shown = run(
                    Needs.program("psql").toString(),
                    "-XAtqzc",
                    "SET TimeZone = 'UTC'",
                    "-c",
                    "TABLE v",
                    db.url.substring("jdbc:".length()));
            List<Object> row = row(database, "TABLE v", Map.of());
            compare(samples, row, List.of(shown.split("\0", -1)));
            // The same values must come out of an array, whatever its separator.
            for (int i = 0; i < samples.size(); i++) {
                Object nested = row(
                                database, "SELECT ARRAY[[c#, NULL], [c#, c#]] FROM v".replace("#", "" + i), Map.of())
                        .get(0);
                Object one = row.get(i);
                expect(samples.get(i), nested, List.of(Arrays.asList(one, null), List.of(one, one)));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"mariadb", "mysql"})
    void mySqlAsMariaDbsClientShowsItInBothProtocols(String engine) throws Exception {
        List<Sample> samples = samples(engine);
        try (Twin db = twin(engine, samples)) {
            Database database = db.open(db.url, null, null);
            URI server = URI.create(db.url.substring("jdbc:".length()));
            List<String> command = new ArrayList<>(List.of(
                    Needs.program("mariadb").toString(),
                    "--no-defaults",
                    "--default-character-set=utf8mb4",
                    "--binary-as-hex",
                    "-NBr",
                    "-h" + server.getHost(),
                    "-P" + server.getPort(),
                    db.schema,
                    "-e",
                    "SELECT * FROM v"));
            Stream.of(server.getQuery().split("&", -1))
                    .filter(option -> option.matches("(user|password)=.*"))
                    .forEach(option -> command.add("--" + option));
            List<String> shown = List.of(run(command.toArray(String[]::new)).split("\t", -1));
            compare(samples, row(database, "SELECT * FROM v", Map.of()), shown);
            compare(samples, row(database, "SELECT * FROM v WHERE 1 = :one", Map.of("one", 1)), shown);
        }
    }

    @Test
    void sqliteAsItsShellShowsIt() throws Exception {
        List<Sample> samples = samples("sqlite");
        try (Twin db = twin("sqlite", samples)) {
            // The shell prints bytes as they are, which no reader of its output could tell apart.
            String items = IntStream.range(0, samples.size())
                    .mapToObj(i ->
                            "iif(typeof(c#) = 'blob' OR hex(c#) = 'C328', '0x' || hex(c#), c#)".replace("#", "" + i))
                    .collect(Collectors.joining(", "));
            String shown = run(
                    Needs.program("sqlite3").toString(),
                    db.url.substring("jdbc:sqlite:".length()),
                    "SELECT " + items + " FROM v");
            compare(
                    samples,
                    row(db.open(db.url, null, null), "SELECT * FROM v", Map.of()),
                    List.of(shown.split("\\|", -1)));
        }
    }

    @Test
    void duckDbAsItsOwnTextHasItAtAnyDepth() {
        try (Twin db = new Twin("duckdb", folder, Stream.of())) {
            Database database = db.open(db.url, null, null);
            for (Sample sample : samples("duckdb")) {
                if (sample.literal().equals("'24:00:00'")) {
                    assertThat(row(database, "SELECT TIME '24:00:00'", Map.of()))
                            .containsExactly("24:00:00");
                    assertThat(db.guarded(database, "SELECT [TIME '24:00:00']").text())
                            .contains("Cast it to VARCHAR");
                    continue;
                }
                String text = sample.type().equals("BLOB") ? "'0x' || hex(x)" : "x::VARCHAR";
                List<Object> row = row(
                        database,
                        "SELECT x, " + text
                                + ", [[x, NULL], [], NULL], (x, NULL, x), {'a \"b\"': x, 'timestamp': [(TIMESTAMP '2024-01-02 03:04:05', x)]}, MAP {'k=': [x]},"
                                + " array_value(x), MAP {x: 1} FROM (SELECT CAST(" + sample.literal() + " AS "
                                + sample.type() + ") AS x)",
                        Map.of());
                Object x = row.get(0);
                compare(List.of(sample), List.of(x), List.of((String) row.get(1)));
                expect(sample, row.get(2), Arrays.asList(Arrays.asList(x, null), List.of(), null));
                expect(sample, row.get(3), Arrays.asList(x, null, x));
                expect(
                        sample,
                        row.get(4),
                        Json.object("a \"b\"", x, "timestamp", List.of(List.of("2024-01-02T03:04:05", x))));
                expect(sample, row.get(5), Map.of("k=", List.of(x)));
                if (!sample.type().equals("GEOMETRY")) {
                    expect(sample, row.get(6), List.of(x));
                }
                if (!sample.type().matches("JSON|FLOAT")) {
                    expect(sample, row.get(7), Map.of(x instanceof String name ? name : Json.write(x), 1));
                }
            }
            String mixed = "SELECT [union_value(s := 'a,b')], ((1, 2), union_value(n := 3)), {'a': [1]}::VARIANT,"
                    + " MAP {[1]: 'a', [2]: 'b'}, TIMESTAMP '2024-01-01 01:00:00'::VARIANT";
            assertThat(Json.write(row(database, mixed, Map.of())))
                    .isEqualTo(
                            "[[\"a,b\"],[[1,2],3],{\"a\":[1]},{\"[1]\":\"a\",\"[2]\":\"b\"},\"2024-01-01T01:00:00\"]");
            assertThat(db.guarded(database, "SELECT union_value(t := TIMESTAMP '2024-03-10 02:30:00')")
                            .text())
                    .contains("Cast it to VARCHAR");
        }
    }

    @Test
    void nestedTextInDuckDbIsWhatItsJsonHas() {
        Random random = new Random(1);
        List<String> pieces = List.of(
                "''", "\"", "\\", ",", ", ", ":", "=", "[", "]", "{", "}", "(", ")", " ", "\n", "NULL", "a", "ż");
        try (Twin db = new Twin("duckdb", folder, Stream.of())) {
            Database database = db.open(db.url, null, null);
            for (int i = 0; i < 200; i++) {
                String text = random.ints(random.nextInt(4), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .collect(Collectors.joining());
                String value =
                        "{'f#': ['#', NULL], t: [NULL::TIMESTAMP], m: MAP {'#': {j: to_json('#'), l: [to_json(['#'])]}}}"
                                .replace("#", text);
                List<Object> row = row(database, "SELECT x, to_json(x) FROM (SELECT " + value + " AS x)", Map.of());
                expect(new Sample("STRUCT", value), row.get(0), row.get(1));
            }
        }
    }

    private static List<Sample> samples(String engine) {
        return Fixture.lines("types.sql", engine)
                .map(line -> List.of(line.split(" \\| ", -1)))
                .flatMap(parts -> parts.stream().skip(1).map(literal -> new Sample(parts.get(0), literal)))
                .toList();
    }

    /** A table v with one row, and a column for each sample. */
    private Twin twin(String engine, List<Sample> samples) {
        String create = IntStream.range(0, samples.size())
                .mapToObj(i -> "c" + i + " " + samples.get(i).type())
                .collect(Collectors.joining(", ", "CREATE TABLE v (", ")"));
        String insert =
                samples.stream().map(Sample::literal).collect(Collectors.joining(", ", "INSERT INTO v VALUES (", ")"));
        return new Twin(
                engine,
                folder,
                Stream.concat(Fixture.lines("types.sql", engine + " setup"), Stream.of(create, insert)));
    }

    private static List<Object> row(Database database, String sql, Map<String, Object> parameters) {
        String json = database.prepare(database.read(sql, parameters.keySet()), false, null)
                .run(parameters, true, null)
                .text();
        // As a client receives it.
        String sent = new String(json.getBytes(UTF_8), UTF_8);
        return Json.asList(Json.asList(Json.parseObject(sent).get("rows")).get(0));
    }

    private static String run(String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().put("PGCLIENTENCODING", "UTF8");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output.substring(0, output.length() - 1);
    }

    private void compare(List<Sample> samples, List<Object> ours, List<String> shown) {
        assertThat(shown).hasSameSizeAs(samples);
        for (int i = 0; i < samples.size(); i++) {
            if (!agrees(samples.get(i).type(), ours.get(i), shown.get(i))) {
                failures.add("\n" + samples.get(i) + ": " + Json.write(ours.get(i)) + ", but the client shows "
                        + shown.get(i));
            }
        }
    }

    private void expect(Sample sample, Object actual, Object expected) {
        if (!Json.write(actual).equals(Json.write(expected))) {
            failures.add("\n" + sample + ": " + Json.write(actual) + " is not " + Json.write(expected));
        }
    }

    /** Whether two values differ at most as the manual's table of values says. */
    private static boolean agrees(String type, Object ours, String shown) {
        if (ours == null || shown.equals(ours)) {
            return ours != null;
        } else if (type.matches("(?i)jsonb?")) {
            return sameJson(ours, Json.parse(shown));
        } else if (ours instanceof Boolean truth) {
            return truth == shown.startsWith("t");
        } else if (shown.startsWith("0x")) {
            byte[] bytes = HexFormat.of().parseHex(shown.substring(2));
            return ours.toString()
                    .equals(
                            type.startsWith("BIT")
                                    ? new BigInteger(1, bytes).toString()
                                    : "\\x" + HexFormat.of().formatHex(bytes));
        } else if (shown.matches("-?[\\d.]+e[+-]?\\d+")) {
            return Double.parseDouble(ours.toString()) == Double.parseDouble(shown);
        } else if (shown.matches("-?[\\d.]+")) {
            return new BigDecimal(ours.toString()).compareTo(new BigDecimal(shown)) == 0;
        }
        return plain(ours.toString()).equals(plain(shown));
    }

    private static String plain(String text) {
        return text.replaceFirst("(?<=\\d)T(?=\\d)", " ")
                .replaceFirst("Z$", "+00")
                .replaceFirst("([+-]\\d\\d):00$", "$1")
                .replaceFirst("(:\\d\\d)(?:\\.0+|(\\.\\d*[1-9])0+)$", "$1$2")
                .replaceFirst("^(-?)[iI]nf(inity)?$", "$1inf")
                .replace("NaN", "nan");
    }

    private static boolean sameJson(Object ours, Object theirs) {
        if (theirs instanceof Number) {
            return new BigDecimal(ours.toString()).compareTo(new BigDecimal(theirs.toString())) == 0;
        } else if (theirs instanceof List<?> items && ours instanceof List<?> own) {
            return own.size() == items.size()
                    && IntStream.range(0, own.size()).allMatch(i -> sameJson(own.get(i), items.get(i)));
        } else if (theirs instanceof Map<?, ?> members && ours instanceof Map<?, ?> own) {
            return own.keySet().equals(members.keySet())
                    && own.keySet().stream().allMatch(key -> sameJson(own.get(key), members.get(key)));
        }
        return theirs == null ? ours == null : theirs.equals(ours);
    }
}
