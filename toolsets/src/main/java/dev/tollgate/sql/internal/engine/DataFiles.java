package dev.tollgate.sql.internal.engine;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.connect.Addresses;
import dev.tollgate.sql.internal.files.CleanTable;
import dev.tollgate.sql.internal.files.CsvFile;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.files.Grid;
import dev.tollgate.sql.internal.files.TextEncoding;
import dev.tollgate.sql.internal.files.Workbook;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Data files as the tables of a DuckDB in memory, which is made again when a file changes. */
public final class DataFiles extends DuckDb {
    private static final int MAX_FILES = 1000;
    private static final ByteSize MAX_TEXT = ByteSize.mebibytes(2048);
    private static final ByteSize MAX_WORKBOOK = ByteSize.mebibytes(200);
    private static final int MAX_WARNINGS = 8;
    private static final String WARNING = "Warning: ";
    private static final Logger LOG = LoggerFactory.getLogger(DataFiles.class);

    private final Path root;
    private final FileOptions options;
    private @Nullable Path scratch;

    public DataFiles(Settings settings, FileOptions options) {
        super(settings);
        this.root = Path.of(settings.address().location());
        this.options = options;
    }

    @Override
    Object version() {
        try {
            return files().stream()
                    .map(Path::toFile)
                    .map(file -> List.of(file, file.length(), file.lastModified()))
                    .toList();
        } catch (IOException e) {
            return "unreadable";
        }
    }

    @Override
    Table refine(Table table) {
        int start = table.comment().indexOf(WARNING);
        if (table.origin() != Table.Origin.USER) {
            return table;
        }
        // Only Parquet files and failures are views, and only the failures have warnings.
        String kind = start >= 0 && table.kind().equals("view") ? Table.UNREADABLE : "table";
        return new Table(
                table.schema(),
                table.name(),
                kind,
                table.comment(),
                table.origin(),
                table.parent(),
                start < 0 ? "" : table.comment().substring(start + WARNING.length()));
    }

    @Override
    synchronized Connection open() throws SQLException {
        try {
            List<Path> files = files();
            if (files.isEmpty() || files.size() > MAX_FILES) {
                throw new SQLException(root + " must hold from 1 to " + MAX_FILES
                        + " CSV, TSV, Parquet, JSON or xlsx files, and has " + files.size() + ".");
            }
            Path work = scratch == null ? Files.createTempDirectory("tollgate-files") : scratch;
            scratch = work;
            return open("", false, connection -> new Load(connection, work).all(files));
        } catch (IOException e) {
            throw new SQLException(root + " cannot be read.", e);
        }
    }

    @Override
    public synchronized void close() {
        if (scratch == null) {
            return;
        }
        try (Stream<Path> left = Files.walk(scratch)) {
            left.sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
        } catch (IOException | UncheckedIOException e) {
            LOG.debug("{} was not removed", scratch, e);
        }
    }

    private List<Path> files() throws IOException {
        if (Files.isRegularFile(root)) {
            return List.of(root);
        }
        try (Stream<Path> entries = Files.list(root)) {
            // Spreadsheets keep lock files, whose names start with ~, beside open workbooks.
            return entries.filter(file -> Addresses.isDataFile(file)
                            && !fileName(file).matches("[.~].*")
                            && Files.isRegularFile(file))
                    .sorted()
                    .toList();
        }
    }

    private static String fileName(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static String literal(Object text) {
        return "'" + text.toString().replace("'", "''").replace('\0', ' ') + "'";
    }

    private static String quote(String name) {
        return '"' + name.replace("\"", "\"\"") + '"';
    }

    /** Makes the tables of one instance. */
    private final class Load {
        private final Connection connection;
        private final Path work;
        private final Path copy;
        private final Set<String> names = new HashSet<>();
        private final List<String> readInPlace = new ArrayList<>();

        @FunctionalInterface
        private interface Import {
            void run() throws IOException, SQLException;
        }

        Load(Connection connection, Path work) {
            this.connection = connection;
            this.work = work;
            this.copy = work.resolve("copy");
        }

        void all(List<Path> files) throws SQLException {
            run(connection, "SET temp_directory = " + literal(work.resolve(Ids.next())));
            for (Path file : files) {
                String name = fileName(file);
                String stem = name.substring(0, name.lastIndexOf('.'));
                String table = tableName(stem);
                attempt(table, name, () -> file(file, table, stem));
            }
            run(connection, "SET allowed_paths = [" + String.join(",", readInPlace) + "]");
        }

        /** A file that cannot be read becomes a view that says so, and does not hide the others. */
        private void attempt(String table, String source, Import work) throws SQLException {
            try {
                work.run();
            } catch (IOException | SQLException | RuntimeException e) {
                if (Thread.currentThread().isInterrupted()) {
                    // The file is not at fault, and must not be remembered as unreadable.
                    throw new SQLException("Reading " + source + " was interrupted.", e);
                }
                String reason = String.valueOf(e.getMessage())
                        .replace(copy.toString(), source)
                        .lines()
                        .findFirst()
                        .orElse("");
                String problem = source + " cannot be read: " + reason;
                run(connection, "DROP TABLE IF EXISTS " + quote(table));
                run(connection, script.text("unreadable").formatted(quote(table), literal(problem)));
                comment("VIEW", table, WARNING + problem);
            } finally {
                copy.toFile().delete();
            }
        }

        private void file(Path file, String table, String stem) throws IOException, SQLException {
            String name = fileName(file);
            String extension = name.substring(stem.length() + 1).toLowerCase(Locale.ROOT);
            ByteSize limit = extension.equals("xlsx") ? MAX_WORKBOOK : MAX_TEXT;
            if (!extension.equals("parquet") && Files.size(file) > limit.bytes()) {
                throw new IOException("it is larger than the limit of " + limit + ". Convert it to Parquet.");
            }
            switch (extension) {
                case "parquet" -> parquet(file, table);
                case "json", "jsonl", "ndjson" -> json(file, table);
                case "xlsx" -> workbook(file, table, stem);
                default -> grid(new CsvFile(file, options), table, name);
            }
        }

        private void parquet(Path file, String table) throws IOException, SQLException {
            // DuckDB would take such a name for a pattern, and read other files.
            boolean pattern = file.toString().matches(".*[*?\\[].*");
            String path = literal(pattern ? Files.copy(file, copy) : file);
            run(connection, script.text("parquet").formatted(pattern ? "TABLE" : "VIEW", quote(table), path));
            if (!pattern) {
                readInPlace.add(path);
            }
        }

        private void json(Path file, String table) throws IOException, SQLException {
            TextEncoding encoding = TextEncoding.of(file, options);
            try (Reader in = encoding.open(file);
                    Writer out = Files.newBufferedWriter(copy)) {
                in.transferTo(out);
            }
            run(connection, script.text("json").formatted(quote(table), literal(copy)));
            if (!encoding.warning().isEmpty()) {
                comment("TABLE", table, WARNING + fileName(file) + ": " + encoding.warning());
            }
        }

        private void workbook(Path file, String table, String stem) throws IOException, SQLException {
            try (Workbook book = new Workbook(file)) {
                Map<String, Grid> sheets = book.sheets();
                if (sheets.isEmpty()) {
                    throw new IOException("it is empty.");
                }
                for (Map.Entry<String, Grid> sheet : sheets.entrySet()) {
                    String name = sheets.size() == 1 ? table : tableName(stem + "_" + sheet.getKey());
                    String source = fileName(file) + ", sheet " + sheet.getKey();
                    attempt(name, source, () -> grid(sheet.getValue(), name, source));
                }
            }
        }

        private void grid(Grid grid, String table, String source) throws IOException, SQLException {
            CleanTable clean = CleanTable.write(grid, options, copy);
            run(
                    connection,
                    clean.types().entrySet().stream()
                            .map(column -> quote(column.getKey()) + " " + column.getValue())
                            .collect(Collectors.joining(", ", "CREATE TABLE " + quote(table) + " (", ")")));
            if (Files.size(copy) > 0) {
                run(connection, script.text("csv").formatted(quote(table), literal(copy)));
            }
            List<String> warnings = clean.warnings();
            String warning = warnings.stream().limit(MAX_WARNINGS).collect(Collectors.joining(" "))
                    + (warnings.size() > MAX_WARNINGS
                            ? " " + (warnings.size() - MAX_WARNINGS) + " more columns are text for such reasons."
                            : "");
            comment(
                    "TABLE",
                    table,
                    (clean.title().replace(WARNING, "Warning - ")
                                    + (warning.isEmpty() ? "" : " " + WARNING + source + ": " + warning))
                            .strip());
        }

        private void comment(String kind, String table, String text) throws SQLException {
            run(connection, "COMMENT ON " + kind + " " + quote(table) + " IS " + literal(text));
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
    }
}
