package dev.tollgate.sql.internal.engine.duckdb;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.sql.internal.files.CellGrid;
import dev.tollgate.sql.internal.files.CleanTable;
import dev.tollgate.sql.internal.files.CleanTable.CleanColumn;
import dev.tollgate.sql.internal.files.CsvFile;
import dev.tollgate.sql.internal.files.DataFormat;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.files.JsonFile;
import dev.tollgate.sql.internal.files.PlainCsv;
import dev.tollgate.sql.internal.files.SheetGrid;
import dev.tollgate.sql.internal.files.TableRules;
import dev.tollgate.sql.internal.files.Unpacker;
import dev.tollgate.sql.internal.files.Workbook;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** Makes the tables of one DuckDB instance from data files. */
final class FileLoader {
    static final String WARNING = "Warning: ";
    private static final int MAX_WARNINGS = 8;
    private static final int MAX_NAMED = 50;

    @FunctionalInterface
    private interface Import {
        void run() throws IOException, SQLException;
    }

    private record Loaded(String source, CleanTable table) {}

    private final Connection connection;
    private final UnaryOperator<String> script;
    private final FileOptions options;
    private final List<String> deniedColumns;
    private final Path work;
    private final Path copy;
    private final Set<String> names = new HashSet<>();
    private final Map<String, Loaded> loaded = new LinkedHashMap<>();
    private final List<String> readInPlace = new ArrayList<>();
    private final List<String> leftOut = new ArrayList<>();
    private final List<Import> afterFiles = new ArrayList<>();
    private final Set<String> textColumnsFound = new HashSet<>();

    FileLoader(
            Connection connection,
            UnaryOperator<String> script,
            FileOptions options,
            List<String> deniedColumns,
            Path work) {
        this.connection = connection;
        this.script = script;
        this.options = options;
        this.deniedColumns = deniedColumns;
        this.work = work;
        this.copy = work.resolve("copy");
    }

    /** @param others the names of the folder's entries that are no data files */
    void load(List<Path> files, List<String> others) throws SQLException {
        run("SET temp_directory = " + literal(work.resolve(Ids.next())));
        leftOut.addAll(others);
        for (Path file : files) {
            DataFormat format = DataFormat.of(file).orElseThrow();
            String table = tableName(format.stem());
            String source = String.valueOf(file.getFileName());
            attempt(table, source, () -> file(file, format, table, source));
            work.resolve("unpacked").toFile().delete();
        }
        try {
            for (Import step : afterFiles) {
                step.run();
            }
        } catch (IOException e) {
            throw new SQLException(e);
        }
        describe();
        if (!leftOut.isEmpty()) {
            String problem = "Left out: " + leftOut.stream().limit(MAX_NAMED).collect(Collectors.joining(", "))
                    + (leftOut.size() > MAX_NAMED ? " and " + (leftOut.size() - MAX_NAMED) + " more" : "")
                    + ". To query one, save it as a CSV, JSON, Parquet or xlsx file directly in the folder.";
            LoggerFactory.getLogger(FileLoader.class).warn("{}", problem);
            unreadable(tableName("files_left_out"), problem);
        }
        run("SET allowed_paths = [" + String.join(",", readInPlace) + "]");
    }

    /** A file that cannot be read becomes a view that says so, and does not hide the others. */
    private void attempt(String table, String source, Import step) throws SQLException {
        try {
            step.run();
        } catch (IOException | SQLException | RuntimeException | OutOfMemoryError e) {
            if (Thread.currentThread().isInterrupted()) {
                // The file is not at fault, and must not be remembered as unreadable.
                throw new SQLException("Reading " + source + " was interrupted.", e);
            }
            String reason = e instanceof OutOfMemoryError
                    ? "it does not fit in memory. Save it as CSV or Parquet."
                    : String.valueOf(e.getMessage()).replace(copy.toString(), source);
            run("DROP TABLE IF EXISTS " + quote(table));
            loaded.remove(table);
            unreadable(
                    table,
                    source + " cannot be read: " + reason.lines().findFirst().orElse(""));
        } finally {
            copy.toFile().delete();
        }
    }

    private void unreadable(String table, String problem) throws SQLException {
        run(script.apply("unreadable").formatted(quote(table), literal(problem)));
        run("COMMENT ON VIEW " + quote(table) + " IS " + literal(WARNING + problem));
    }

    private void file(Path given, DataFormat format, String table, String source) throws IOException, SQLException {
        ByteSize limit = format.isWorkbook() ? Workbook.MAX_FILE : Unpacker.MAX_TEXT;
        Path file = format.gzipped() ? work.resolve("unpacked") : given;
        if (format.gzipped()) {
            Unpacker.gunzip(given, file, limit);
        }
        if (format.ending().equals("parquet")) {
            parquet(file, table, format.gzipped());
        } else if (Files.size(file) > limit.bytes()) {
            throw new IOException("it is larger than the limit of " + limit + ". Convert it to Parquet.");
        } else if (format.isWorkbook()) {
            workbook(file, table, format.stem(), source);
        } else if (format.ending().contains("json")) {
            json(file, table, format, source);
        } else if (!plainCsv(file, table, source)) {
            grid(new CsvFile(file, rules(table, false)), table, source);
        }
    }

    private void parquet(Path file, String table, boolean temporary) throws IOException, SQLException {
        boolean copied = temporary || isPattern(file);
        String path = literal(copied ? Files.copy(file, copy) : file);
        run(script.apply("parquet").formatted(copied ? "TABLE" : "VIEW", quote(table), path));
        if (!copied) {
            readInPlace.add(path);
        }
    }

    private void json(Path file, String table, DataFormat format, String source) throws IOException, SQLException {
        JsonFile json = new JsonFile(file, rules(table, true));
        CleanTable clean = json.write(copy);
        String columns = readerColumns(clean, UnaryOperator.identity());
        run(script.apply("json").formatted(quote(table), literal(copy), columns));
        loaded.put(table, new Loaded(source, clean));
        for (JsonFile.WrappedArray array :
                format.ending().equals("json") ? json.arrays() : List.<JsonFile.WrappedArray>of()) {
            afterFiles.add(() -> {
                String name = tableName(table + "_" + String.join("_", array.keys()));
                String path = array.keys().stream().map(FileLoader::quote).collect(Collectors.joining("."));
                attempt(name, source, () -> {
                    run(script.apply("json array")
                            .formatted(quote(name), array.spread() ? "value.*" : "value", path, quote(table)));
                    loaded.put(name, new Loaded(source, array.table()));
                });
            });
        }
    }

    private void workbook(Path file, String table, String stem, String source) throws IOException, SQLException {
        try (Workbook book = Workbook.open(file)) {
            List<SheetGrid> sheets = new ArrayList<>();
            for (SheetGrid sheet : book.sheets()) {
                if (sheet.isHidden()) {
                    leftOut.add("the hidden sheet " + sheet.name() + " of " + source);
                } else if (!sheet.isEmpty()) {
                    sheets.add(sheet);
                }
            }
            if (sheets.isEmpty()) {
                throw new IOException("it is empty.");
            }
            for (SheetGrid sheet : sheets) {
                String name = sheets.size() == 1 ? table : tableName(stem + "_" + sheet.name());
                String place = source + ", sheet " + sheet.name();
                attempt(name, place, () -> grid(sheet, name, place));
            }
        }
    }

    private void grid(CellGrid grid, String table, String source) throws IOException, SQLException {
        CleanTable clean = CleanTable.write(grid, rules(table, false), copy);
        create(table, clean);
        if (Files.size(copy) > 0) {
            run(script.apply("csv").formatted(quote(table), literal(copy)));
        }
        loaded.put(table, new Loaded(source, clean));
    }

    /** False if the file must take the long way, which also has the words for whatever DuckDB finds wrong. */
    private boolean plainCsv(Path file, String table, String source) throws IOException, SQLException {
        PlainCsv plain = isPattern(file)
                ? null
                : PlainCsv.of(file, rules(table, false), copy).orElse(null);
        if (plain == null) {
            return false;
        }
        create(table, plain.table());
        String columns = readerColumns(plain.table(), PlainCsv::readAs);
        try {
            run(script.apply("plain csv")
                    .formatted(quote(table), literal(file), columns, plain.crLf() ? "\\r\\n" : "\\n"));
        } catch (SQLException e) {
            run("DROP TABLE " + quote(table));
            return false;
        }
        loaded.put(table, new Loaded(source, plain.table()));
        return true;
    }

    /** The members of a reader's {@code columns} option. */
    private static String readerColumns(CleanTable table, UnaryOperator<String> readAs) {
        return table.columns().stream()
                .map(column -> literal(column.name()) + ": " + literal(readAs.apply(column.type())))
                .collect(Collectors.joining(", "));
    }

    /** DuckDB would take such a name for a pattern, and read other files. */
    private static boolean isPattern(Path file) {
        return file.toString().matches(".*[*?\\[].*");
    }

    private void create(String table, CleanTable clean) throws SQLException {
        run(clean.columns().stream()
                .map(column -> quote(column.name()) + " " + column.type())
                .collect(Collectors.joining(", ", "CREATE TABLE " + quote(table) + " (", ")")));
    }

    /** @param wraps whether tables named TABLE_KEY take their columns from this one */
    private TableRules rules(String table, boolean wraps) {
        return new TableRules(
                options,
                column -> {
                    String qualified = table + (wraps ? "(_[^.]+)?" : "") + "\\.";
                    List<String> found = textColumns().stream()
                            .filter(entry -> entry.equalsIgnoreCase(column)
                                    || entry.replaceFirst("(?iu)^" + qualified, "")
                                            .equalsIgnoreCase(column))
                            .toList();
                    textColumnsFound.addAll(found);
                    return !found.isEmpty();
                },
                column -> deniedColumns.stream().anyMatch(rule -> mayDeny(rule, table, column)),
                !deniedColumns.isEmpty());
    }

    /** Errs towards yes: a rule for another table counts if that table's name may be made from this one's. */
    private static boolean mayDeny(String rule, String table, String column) {
        String plain = rule.replaceAll("[\"`]", "").toLowerCase(Locale.ROOT);
        String name = column.toLowerCase(Locale.ROOT);
        String[] parts = plain.split("\\.", -1);
        String owner = parts.length > 1 ? parts[parts.length - 2] : "*";
        return plain.equals(name)
                || (plain.endsWith("." + name) && name.contains("."))
                || (Glob.matcher(parts[parts.length - 1]).test(name)
                        && (owner.contains("*") || owner.equals(table) || owner.startsWith(table + "_")));
    }

    private List<String> textColumns() {
        return requireNonNullElse(options.textColumns(), List.of());
    }

    private void describe() throws SQLException {
        List<String> idle = textColumns().stream()
                .filter(entry -> !textColumnsFound.contains(entry))
                .map(entry -> "files.text_columns names \"" + entry + "\", which no file has. Correct its spelling.")
                .toList();
        for (Map.Entry<String, Loaded> entry : loaded.entrySet()) {
            String table = quote(entry.getKey());
            CleanTable clean = entry.getValue().table();
            List<String> warnings = new ArrayList<>(idle);
            warnings.addAll(clean.warnings());
            String warning = warnings.stream().limit(MAX_WARNINGS).collect(Collectors.joining(" "))
                    + (warnings.size() > MAX_WARNINGS
                            ? " There are " + (warnings.size() - MAX_WARNINGS) + " more such warnings."
                            : "");
            String comment = clean.title().replace(WARNING, "Warning - ")
                    + (warning.isEmpty() ? "" : " " + WARNING + entry.getValue().source() + ": " + warning);
            run("COMMENT ON TABLE " + table + " IS " + literal(comment.strip()));
            for (CleanColumn column : clean.columns()) {
                if (!column.comment().isEmpty()) {
                    run("COMMENT ON COLUMN " + table + "." + quote(column.name()) + " IS " + literal(column.comment()));
                }
            }
        }
    }

    private String tableName(String stem) {
        String plain = Normalizer.normalize(stem, Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{M}\\p{N}]+", "_")
                .replaceAll("^_|_$", "");
        String base = plain.isEmpty() ? "data" : plain;
        String name = base;
        for (int n = 2; !names.add(name); n++) {
            name = base + "_" + n;
        }
        return name;
    }

    private void run(String sql) throws SQLException {
        JdbcRows.run(connection, sql);
    }

    private static String literal(Object text) {
        return "'" + text.toString().replace("'", "''").replace('\0', ' ') + "'";
    }

    private static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }
}
