package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.answer;
import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ToolResult;
import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.config.DatabaseTarget;
import dev.tollgate.sql.internal.database.Database;
import dev.tollgate.sql.internal.database.Unguarded;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFilesTest {
    private static final String CLEAN =
            "zip,city,amount,day\n01234,Köln,1234.5,2024-02-01\n99999,\"Ulm, Donau\",-2.25,2024-12-31\n";
    private static final String ROWS =
            "[[\"01234\",\"Köln\",1234.50,\"2024-02-01\"],[\"99999\",\"Ulm, Donau\",-2.25,\"2024-12-31\"]]";

    @TempDir
    Path folder;

    private Gate gate;

    @AfterEach
    void close() {
        gate.close();
    }

    @Test
    void filesAsPeopleSaveThemGiveTheRowsOfACleanOne() throws IOException {
        write("clean.csv", CLEAN);
        write("bom.csv", "\uFEFF" + CLEAN.replace("\n", "\r\n"));
        write("title.csv", "Sales, 2024\n\n" + CLEAN.replace("\n9", "\n,,,\n\n9") + "\n\n");
        write("padded.csv", "Sales,,,\nExported,today,,\n,,,\n" + CLEAN);
        write(
                "german.csv",
                "sep=;\nzip;city;amount;day\n01234;Köln;1.234,50;01.02.2024\n99999;Ulm, Donau;-2,25;31.12.2024");
        write(
                "american.tsv",
                "zip\tcity\tamount\tday\n01234\tKöln\t1,234.5\t2/1/2024\n99999\tUlm, Donau\t-2.25\t12/31/2024\n");
        Files.write(folder.resolve("utf16.csv"), CLEAN.getBytes(StandardCharsets.UTF_16));
        open(null);
        for (String table : List.of("clean", "bom", "title", "padded", "german", "american", "utf16")) {
            assertThat(query(gate, "FROM " + table).text())
                    .as(table)
                    .contains("[\"zip\",\"city\",\"amount\",\"day\"]", ROWS)
                    .doesNotContain("warnings");
        }
    }

    @Test
    void whatIsInDoubtIsNamedInEveryAnswerUntilAnOptionSettlesIt() throws IOException {
        Files.write(
                folder.resolve("doubt.csv"),
                "city;amount;day\nŁódź;1.234;01/02/2024\n".getBytes(Charset.forName("windows-1250")));
        open(null);
        assertThat(query(gate, "FROM doubt").text())
                .contains(
                        "\"1.234\",\"01/02/2024\"]]",
                        "files.encoding",
                        "files.decimal",
                        "files.date_order",
                        "in line 2");
        gate.close();
        open(new FileOptions("windows-1250", null, ",", FileOptions.DateOrder.DMY, null, null));
        assertThat(query(gate, "FROM doubt").text())
                .contains("[[\"Łódź\",1234,\"2024-02-01\"]]")
                .doesNotContain("warnings");
    }

    @Test
    void oddRowsAreKeptAndNamed() throws IOException {
        write("late.csv", "n\n" + "1\n".repeat(30_000) + "oops\n");
        write("total.csv", "item,n\na,1\nTotal,1\n");
        write("headless.csv", "a,1\nb,2\n");
        write("stacked.csv", "Who,,What\nfirst,last,n\nA,B,1\n");
        write("ledger.csv", "n\n2.5-\n１２\n1.5e+03\n");
        Files.write(
                folder.resolve("damaged.csv"),
                new byte[] {'v', '\n', (byte) 0xC3, (byte) 0xA4, (byte) 0xC3, (byte) 0xB6, '\n', 'a', (byte) 0xE9});
        write("commas.csv", "n\n1,5\n2,25\n");
        open(null);
        assertThat(query(gate, "SELECT count(*) FROM late").text()).contains("[[30001]]", "oops\\\" in line 30002");
        assertThat(query(gate, "FROM total").text()).contains("Line 3 looks like a total");
        assertThat(query(gate, "FROM headless").text()).contains("files.header_row");
        assertThat(query(gate, "FROM stacked").text()).contains("files.header_row");
        assertThat(rows(gate, "FROM ledger")).isEqualTo("[[-2.5],[12.0],[1500.0]]");
        assertThat(query(gate, "FROM damaged").text()).contains("äö", "were replaced", "line 3");
        assertThat(rows(gate, "SELECT sum(n) FROM commas")).isEqualTo("[[3.75]]");
    }

    @Test
    void aBrokenFileExplainsItselfAndHidesNoOther() throws IOException {
        write("good.csv", CLEAN);
        write("ragged.csv", "a,b\n1,2\n3,4\n5,6,7\n");
        write("quote.csv", "a,b\n1,\"2\n");
        write("empty.csv", "");
        write("fake.xlsx", CLEAN);
        open(null);
        assertThat(rows(gate, "FROM good")).isEqualTo(ROWS);
        Map.of(
                        "ragged",
                        "line 4 has 3 fields",
                        "quote",
                        "a quote is out of place",
                        "empty",
                        "it is empty",
                        "fake",
                        "no xlsx workbook")
                .forEach((table, reason) -> {
                    for (String columns : List.of("count(*)", "a")) {
                        ToolResult result = query(gate, "SELECT " + columns + " FROM " + table);
                        assertThat(result.isError()).isTrue();
                        assertThat(result.text()).contains(reason);
                    }
                });
    }

    @Test
    void eachSheetOfAWorkbookIsATable() throws IOException {
        try (OutputStream out = Files.newOutputStream(folder.resolve("Sales 2024.xlsx"));
                org.dhatim.fastexcel.Workbook book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
            Worksheet sheet = book.newWorksheet("North");
            sheet.value(0, 1, "Sales in the north");
            List<String> names = List.of("zip", "amount", "day");
            names.forEach(name -> sheet.value(2, 1 + names.indexOf(name), name));
            sheet.value(3, 1, 1234);
            sheet.style(3, 1).format("00000").set();
            sheet.value(3, 2, 0.1 + 0.2);
            sheet.value(3, 3, LocalDate.of(2024, 2, 1));
            sheet.style(3, 3).format("dd/mm/yyyy").set();
            Worksheet other = book.newWorksheet("Sums");
            other.value(0, 0, "n");
            other.value(1, 0, 1);
            other.formula(2, 0, "A2+1");
        }
        open(null);
        assertThat(rows(gate, "SELECT zip, amount, day FROM sales_2024_north"))
                .isEqualTo("[[\"01234\",0.3,\"2024-02-01\"]]");
        assertThat(query(gate, "FROM sales_2024_sums").text()).contains("Formulas without a saved result");
    }

    @Test
    void jsonAndParquetAreReadAndAChangedFileIsReadAgain() throws Exception {
        write("list.json", "\uFEFF[{\"id\":1,\"tags\":[\"a\"],\"day\":\"01-02-2024\"}]");
        write("lines.jsonl", "{\"id\":1}\n{\"id\":9007199254740993}\n");
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:")) {
            connection.createStatement().execute("COPY (SELECT 7 AS n) TO '" + folder.resolve("it''s.parquet") + "'");
        }
        open(null);
        assertThat(rows(gate, "FROM list")).isEqualTo("[[1,[\"a\"],\"01-02-2024\"]]");
        assertThat(rows(gate, "FROM lines")).isEqualTo("[[1],[\"9007199254740993\"]]");
        assertThat(rows(gate, "FROM it_s")).isEqualTo("[[7]]");
        write("lines.jsonl", "{\"id\":2}\n");
        assertThat(rows(gate, "FROM lines")).isEqualTo("[[2]]");
    }

    @Test
    void theEngineItselfReachesNoOtherFile() throws IOException {
        Path file = write("good.csv", CLEAN);
        Path other = write("other.csv", "v\n" + Fixture.SECRET);
        open(null);
        assertThat(answer(gate.call("list_tables", Map.of()))).containsEntry("total", 2L);
        try (Database database = new Database(
                DatabaseTarget.of(Fixture.config(file.toString(), null, null, null), folder), "list_tables")) {

            for (String sql : List.of("FROM '" + other + "'", "DELETE FROM good", "COPY good TO '" + other + "'")) {
                assertThatThrownBy(() -> Unguarded.run(database, sql, false))
                        .hasMessageMatching("(?s).*(disabled|read-only).*");
            }
        }
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private void open(FileOptions options) {
        gate = Gate.builder()
                .inMemoryStore()
                .toolset(new SqlTools(Fixture.config(".", null, null, options), folder))
                .build();
    }
}
