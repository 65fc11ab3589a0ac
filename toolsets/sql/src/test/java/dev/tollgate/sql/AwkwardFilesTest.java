package dev.tollgate.sql;

import static dev.tollgate.sql.Fixture.query;
import static dev.tollgate.sql.Fixture.rows;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tollgate.ByteSize;
import dev.tollgate.gate.Gate;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.files.Unpacker;
import dev.tollgate.sql.internal.tools.SqlTools;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AwkwardFilesTest {
    private static final Path SAMPLES = Path.of("src/test/resources/dev/tollgate/sql/files");

    @TempDir
    Path folder;

    private Gate gate;

    @AfterEach
    void close() {
        if (gate != null) {
            gate.close();
        }
    }

    @Test
    void theSamplesAreRightOrLoud() {
        open(SAMPLES.toAbsolutePath(), null);
        clean("SELECT sum(amount) FROM cents", "[[0.3]]");
        clean("SELECT note FROM escapes", "[[\"one\\r\\ntwo\"],[\"very urgent\"]]");
        clean("FROM exponent", "[[0.056564],[12.000000]]");
        clean("SELECT amount FROM ledger", "[[2400.00],[-150.00],[-30.00]]");
        clean("SELECT max(price), max(margin) FROM prices", "[[1299.00,40.0]]");
        clean("FROM plain", "[[1,4],[2,9]]");
        clean("SELECT height FROM rownames", "[[170],[182]]");
        clean("FROM stock", "[[\"A1\",4],[\"B2\",9]]");
        clean("SELECT sum(hits) FROM visits", "[[9]]");
        clean("FROM wrapped", "[[3,[{\"id\":1},{\"id\":2},{\"id\":3}]]]");
        clean("SELECT id FROM wrapped_data", "[[1],[2],[3]]");
        says("comma", "line 3", "not valid JSON");
        says("days", "[\"16-03-24\",\"2024-02-01\"]", "year of two digits");
        says("preamble", "[\"sku\",\"count\"]", "[\"A1\",4]");
        says("ragged", "\"a; b; c\"", "Line 2 has only 2 of 4");
        says("regions", "Lines 4, 6 look like totals");
        says("releases", "\"1.10\",11", "would become one number");
        says("stacked", "Line 5", "another table");
        says("stray", "[\"id\",\"n\",\"column8\"]", "Cell H3");
        says("thousands", "\"709.037\"", "files.decimal");
        says("unquoted", "Line 3 has 4 fields");
        assertThat(gate.call("get_schema", Map.of("table_name", "prices")).text())
                .contains("In $.", "In %.");
        assertThat(gate.call("list_tables", Map.of()).text()).doesNotContain("TRY_CAST");
    }

    @Test
    void oneSetOfRulesTypesCsvAndJson() throws IOException {
        Map<String, String> cases = Map.of(
                "8,50 €|(1.200,00 €)|-3 €", "[[8.50],[-1200.00],[-3.00]]",
                "$(5)|$-2|0|+$1", "[[-5],[-2],[0],[1]]",
                "$5|€5", "[[\"$5\"],[\"€5\"]]",
                "5%|0.05", "[[\"5%\"],[\"0.05\"]]",
                "1e5|2E-1", "[[100000.0],[0.2]]",
                "1E5|2E3", "[[\"1E5\"],[\"2E3\"]]",
                "1.20|1.2", "[[\"1.20\"],[\"1.2\"]]",
                "1.20|1.3|1.0|1", "[[1.20],[1.30],[1.00],[1.00]]",
                "31/12/2024|NA", "[[\"2024-12-31\"],[null]]",
                "10:00:00.0000001|10:00:00.0000002", "[[\"10:00:00.0000001\"],[\"10:00:00.0000002\"]]");
        List<String> keys = List.copyOf(cases.keySet());
        for (int i = 0; i < keys.size(); i++) {
            write("c" + i + ".csv", "v\n\"" + keys.get(i).replace("|", "\"\n\"") + "\"\n");
            write("j" + i + ".json", "[{\"a\":{\"v\":\"" + keys.get(i).replace("|", "\"}},{\"a\":{\"v\":\"") + "\"}}]");
        }
        open(folder, null);
        for (int i = 0; i < keys.size(); i++) {
            assertThat(rows(gate, "FROM c" + i)).isEqualTo(cases.get(keys.get(i)));
            assertThat(rows(gate, "SELECT (a).v FROM j" + i)).isEqualTo(cases.get(keys.get(i)));
        }
    }

    @Test
    void whatCouldBeMisreadIsLoud() throws IOException {
        write("glued.csv", "a,b,c\nCap\"Light, warm\",x\n");
        write("inches.csv", "a,b\n5\" pipe,3\"\n");
        write("commas.csv", "v;n\n1,1;1\n1,10;2\n");
        write("euros.csv", "p\n€1.234\n€2.500\n");
        write("millions.csv", "p\n$1.5M\n$2K\n");
        write("years.csv", "name,n\nAl,1\nBo,2\n\nregion,2024\nx,7\n");
        write("prose.txt", "These are exports.\nAsk first, please.\n");
        write("pair.csv", "name,n\na,131\nb,295\nAlle,426\n");
        write("sums.json", "{\"rows\":[{\"r\":\"a\",\"n\":13},{\"n\":29},{\"r\":\"Total\",\"n\":42}]}");
        write("hosts.csv", "n,ip\n1,192.168.100.200\n2,10.100.200.123\n");
        write("lists.csv", "n,ids\n1,\"1,2\"\n2,\"3,4\"\n");
        open(folder, null);
        says("hosts", "may be an IP address");
        says("lists", "was read as numbers with a decimal comma");
        says("glued", "Line 2 has a quote that opens inside one field");
        clean("SELECT count(*) FROM inches", "[[1]]");
        says("commas", "would become one number");
        says("euros", "files.decimal");
        says("millions", "has a unit");
        says("years", "Line 5 follows an empty line");
        says("prose", "Line 2 was taken for the column names");
        says("pair", "Line 4 looks like a total");
        says("sums_rows", "Item 3 looks like a total");
    }

    @Test
    void jsonOfAnyShapeKeepsItsValues() throws IOException {
        write(
                "mixed.jsonl",
                "{\"a\":1,\"A\":\"\",\"m\":{\"x\":1},\"e\":{}}\nnull\n{\"a\":1e2,\"m\":[1.50],\"it's\":true,}\n");
        write("scalars.json", "[1, 2]");
        write("none.json", "[]");
        write("deep.json", "{\"r\":{\"items\":[{\"n\":1.5}]},\"tags\":[\"a\"],\"errors\":[]}");
        write("deep_tags.csv", "own\nx\n");
        open(folder, null);
        clean(
                "SELECT a, A_2, m::VARCHAR, \"it's\" FROM mixed",
                "[[1,\"\",\"{\\\"x\\\":1}\",null],[null,null,null,null],[100,null,");
        clean("FROM scalars", "[[1],[2]]");
        clean("SELECT count(*) FROM \"none\"", "[[0]]");
        clean("SELECT n FROM deep_r_items", "[[1.5]]");
        clean("SELECT own FROM deep_tags", "[[\"x\"]]");
        clean("SELECT value FROM deep_tags_2", "[[\"a\"]]");
        clean("SELECT count(*) FROM deep_errors", "[[0]]");
    }

    @Test
    void aDeniedColumnGetsNoTableAndIsQuotedInNoWarning() throws IOException {
        write("shop.json", "{\"cards\":[{\"n\":\"hunter2\"}],\"pets\":[1]}");
        write("staff.csv", "name,pin\na,1\nb,2\nc,hunter2\n");
        Files.writeString(folder.resolve("latin.csv"), "name,pin\na,hunter2é\n", ISO_8859_1);
        gate = Gate.builder()
                .inMemoryStore()
                .toolset(SQLToolset.builder(folder.toString())
                        .deniedColumns("shop.cards", "pin")
                        .build())
                .build();
        assertThat(gate.call("list_tables", Map.of()).text())
                .contains("shop_pets", "windows-1252")
                .doesNotContain("shop_cards", "hunter2");
    }

    @Test
    void textColumnsStayAsWrittenAndNumbersOfTheFileIgnoreDecimal() throws IOException {
        write("a.csv", "id,v,w\n1,1.10,NA\n");
        write("b.json", "[{\"id\":7,\"v\":1.234}]");
        open(folder, new FileOptions(null, null, ",", null, null, List.of("ID", "a.v", "a.x")));
        says("a", "[[\"1\",\"1.10\",\"NA\"]]", "names \\\"a.x\\\", which no file has");
        says("b", "[[\"7\",1.234]]");
    }

    @Test
    void olderAndOpenWorkbooksAreReadAndWhatIsLeftOutIsNamed() throws IOException {
        try (HSSFWorkbook book = new HSSFWorkbook();
                OutputStream out = Files.newOutputStream(folder.resolve("old.xls"))) {
            Row names = book.createSheet("S").createRow(0);
            names.createCell(0).setCellValue("day");
            names.createCell(1).setCellValue("n");
            Row row = names.getSheet().createRow(1);
            CellStyle date = book.createCellStyle();
            date.setDataFormat((short) 14);
            row.createCell(0).setCellValue(LocalDate.of(2024, 2, 1));
            row.getCell(0).setCellStyle(date);
            row.createCell(1).setCellValue(0.1 + 0.2);
            book.createSheet("Notes");
            book.setSheetHidden(1, true);
            book.write(out);
        }
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("open.ods")))) {
            zip.putNextEntry(new ZipEntry("mimetype"));
            zip.write("application/vnd.oasis.opendocument.spreadsheet".getBytes(UTF_8));
            zip.putNextEntry(new ZipEntry("content.xml"));
            Files.copy(SAMPLES.resolveSibling("ods-content.xml"), zip);
        }
        Files.copy(SAMPLES.resolve("plain.xlsx"), folder.resolve("macros.xlsm"));
        write("macros.xlsx", "chooses its name first");
        write("report.pdf", "");
        Files.createDirectory(folder.resolve("2023"));
        open(folder, null);
        clean("FROM \"old\"", "[[\"2024-02-01\",0.3]]");
        String row = "[\"a  b\\nc\",\"2024-02-01\",1234.5,1234.5,0.125,true,\"10:30:00\",0.00001,\"01234\"]";
        clean("FROM \"open\"", "[" + row + "," + row + "]");
        clean("FROM macros_2", "[[1,4],[2,9]]");
        says("files_left_out", "2023/, report.pdf, the hidden sheet Notes of old.xls");
    }

    @Test
    void theLimitHoldsForWhatAFileUnpacksTo() {
        assertThatThrownBy(
                        () -> Unpacker.gunzip(SAMPLES.resolve("visits.csv.gz"), folder.resolve("x"), new ByteSize(20)))
                .hasMessageContaining("unpacks to more than the limit");
    }

    private void clean(String sql, String rows) {
        assertThat(query(gate, sql).text()).as(sql).contains("\"rows\":" + rows).doesNotContain("warnings");
    }

    private void says(String table, String... texts) {
        assertThat(query(gate, "FROM " + table).text()).contains(texts);
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private void open(Path place, FileOptions options) {
        gate = Gate.builder()
                .inMemoryStore()
                .toolset(new SqlTools(Fixture.config(".", null, null, options), place))
                .build();
    }
}
