package dev.tollgate.sql.internal.engine.duckdb;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.files.DataFormat;
import dev.tollgate.sql.internal.files.FileOptions;
import dev.tollgate.sql.internal.syntax.SqlSections;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Data files as the tables of a DuckDB in memory, which is made again when a file changes. */
final class DataFiles implements DuckDbContent {
    private static final int MAX_FILES = 1000;
    private static final Logger LOG = LoggerFactory.getLogger(DataFiles.class);

    private final Path root;
    private final SqlSections script;
    private final FileOptions options;
    private final List<String> deniedColumns;
    /** Whether some callers may not see what a warning quotes. */
    private final boolean confidential;

    private @Nullable Path scratch;

    DataFiles(Path root, SqlSections script, FileOptions options, List<String> deniedColumns, boolean confidential) {
        this.root = root;
        this.script = script;
        this.options = options;
        this.deniedColumns = deniedColumns;
        this.confidential = confidential;
    }

    @Override
    public Optional<Duration> linger() {
        return Optional.empty();
    }

    @Override
    public Optional<Object> state() {
        return Optional.empty();
    }

    @Override
    public Object version() {
        try {
            return entries().stream()
                    .map(file -> DataFormat.of(file).isPresent()
                            ? List.of(
                                    file, file.toFile().length(), file.toFile().lastModified())
                            : List.of(file))
                    .toList();
        } catch (IOException e) {
            return "unreadable";
        }
    }

    @Override
    public Table refine(Table table) {
        int start = table.comment().indexOf(FileLoader.WARNING);
        if (table.origin() != Table.Origin.USER) {
            return table;
        }
        // Only Parquet files and failures are views, and only the failures have warnings.
        String kind = start >= 0 && table.kind().equals("view") ? Table.UNREADABLE : "table";
        return new Table(
                table.schema(),
                table.name(),
                kind,
                start >= 0 && confidential
                        ? table.comment().substring(0, start) + Table.VAGUE_WARNING
                        : table.comment(),
                table.origin(),
                table.parents(),
                false,
                table.identity(),
                start < 0 ? "" : table.comment().substring(start + FileLoader.WARNING.length()));
    }

    @Override
    public synchronized Connection open() throws SQLException {
        try {
            List<Path> entries = entries();
            List<Path> files = files(entries);
            if (files.isEmpty() || files.size() > MAX_FILES) {
                throw new SQLException(root + " must hold from 1 to " + MAX_FILES
                        + " CSV, TSV, Parquet, JSON or spreadsheet files, and has " + files.size() + "."
                        + (files.isEmpty() && !entries.isEmpty()
                                ? " Left out: "
                                        + String.join(
                                                ", ",
                                                others(entries).stream()
                                                        .limit(20)
                                                        .toList()) + "."
                                : ""));
            }
            Path work = scratch == null ? Files.createTempDirectory("tollgate-files") : scratch;
            scratch = work;
            return DuckDbInstance.openSealed(
                    "",
                    false,
                    connection -> new FileLoader(connection, script::text, options, deniedColumns, work)
                            .load(files, others(entries)));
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

    private static List<Path> files(List<Path> entries) {
        return entries.stream()
                .filter(DataFiles::isDataFile)
                .sorted(Comparator.comparing(
                        file -> !DataFormat.of(file).orElseThrow().hasPrecedence()))
                .toList();
    }

    private static List<String> others(List<Path> entries) {
        return entries.stream()
                .filter(entry -> !isDataFile(entry))
                .map(entry -> entry.getFileName() + (Files.isDirectory(entry) ? "/" : ""))
                .toList();
    }

    private static boolean isDataFile(Path entry) {
        return DataFormat.of(entry).isPresent() && Files.isRegularFile(entry);
    }

    private List<Path> entries() throws IOException {
        if (Files.isRegularFile(root)) {
            return List.of(root);
        }
        try (Stream<Path> entries = Files.list(root)) {
            // Spreadsheets keep lock files, whose names start with ~, beside open workbooks.
            return entries.filter(file -> !String.valueOf(file.getFileName()).matches("[.~].*"))
                    .sorted()
                    .toList();
        }
    }
}
