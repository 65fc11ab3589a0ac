package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.files.PlainCsv;
import dev.tollgate.sql.internal.files.TableRules;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A large file gives the same table and warnings the short way as the long way, which a stated delimiter forces. */
class PlainCsvTest {
    private static final int ROWS = 5000;
    private static final String PADDING = "x".repeat(200);
    /** Each takes the place of one row, far from the start. */
    private static final List<String> PLAIN = List.of(
            "7,2030-01-11,Zoë's 東京,1.5,true,\"two\nlines, \"\"quoted\"\"\"",
            "-123456789012,2030-01-11T23:59:59,007,0.000001,FALSE,",
            ",,Total,12.0,,NA",
            "\"7\",\"2030-01-11\",\"\",\"-0.5\",\"true\",\"a\\\"");

    private static final List<String> ODD = List.of(
            "07,2030-01-11,a,1.5,true,b",
            "7,2030-02-30,a,1.5,true,b",
            "7,2030-01-11 24:00:00,a,1.5,true,b",
            "7,2030-01-11,a,1.50,true,b",
            "7,2030-01-11,a,NA,yes,b",
            "7,2030-01-11, a ,1e3,true,\u2003",
            "7,2030-01-11,a,1.5,true,b,",
            "7,2030-01-11,a,1.5,true",
            "7,2030-01-11,\"a\"\"b\",1.5,true,\"c\"\"\"",
            "7,2030-01-11,a\"b,1.5,true,b\r",
            "id,day,name,amount,paid,note",
            ",,,,,",
            "");

    @Test
    void bothWaysAgree(@TempDir Path folder) throws IOException {
        List<String> rows = Stream.concat(PLAIN.stream(), ODD.stream()).toList();
        Path files = Files.createDirectory(folder.resolve("files"));
        TableRules rules = new TableRules(
                new FileOptions(null, null, null, null, null, null), name -> false, name -> false, false);
        for (int i = 0; i < rows.size(); i++) {
            Path file = Files.writeString(files.resolve("t" + i + ".csv"), csv(rows.get(i), i));
            if (i < PLAIN.size()) {
                assertThat(PlainCsv.of(file, rules, folder.resolve("scratch")))
                        .as(rows.get(i))
                        .isPresent();
            }
        }
        try (Gate quick = gate(files, null);
                Gate slow = gate(files, ",")) {
            for (int i = 0; i < rows.size(); i++) {
                String all = "SELECT count(*), md5(string_agg(t::text, '' ORDER BY rowid)) FROM t" + i + " t";
                assertThat(Fixture.answer(Fixture.query(quick, all)))
                        .as(rows.get(i))
                        .isEqualTo(Fixture.answer(Fixture.query(slow, all)));
                Map<String, Object> table = Map.of("table_name", "t" + i);
                assertThat(quick.call("get_schema", table).text())
                        .isEqualTo(slow.call("get_schema", table).text());
            }
        }
    }

    private static String csv(String odd, int seed) {
        Random random = new Random(seed);
        String end = seed % 3 == 1 ? "\r\n" : "\n";
        StringBuilder text =
                new StringBuilder(seed % 2 == 0 ? "\uFEFF" : "").append("\"id\",day,name,amount,paid,note");
        for (int i = 0; i < ROWS; i++) {
            text.append(end)
                    .append(
                            i == ROWS - 2
                                    ? odd
                                    : i + ",2030-01-" + (10 + random.nextInt(19)) + ",n" + random.nextInt(99) + ","
                                            + (random.nextInt(9999) - 99) + (random.nextBoolean() ? ".5," : ".25,")
                                            + random.nextBoolean() + ",\"a, " + PADDING + "\"");
            if (i == ROWS / 2) {
                text.append(end).append("1,2030-01-10,a,1.5,true,b");
            }
        }
        return seed % 4 == 0 ? text.toString() : text + end;
    }

    private static Gate gate(Path folder, String delimiter) {
        FileOptions options = new FileOptions(null, delimiter, null, null, null, null);
        return Gate.builder()
                .inMemoryStore()
                .toolset(new SqlTools(Fixture.config(folder.toString(), null, null, options), folder))
                .build();
    }
}
