package dev.tollgate.sql.internal.preview;

import dev.tollgate.ToolException;
import dev.tollgate.WritePreview;
import dev.tollgate.WritePreview.Certainty;
import dev.tollgate.WritePreview.Sample;
import dev.tollgate.WritePreview.Size;
import dev.tollgate.WritePreview.Where;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.sql.internal.catalog.SqlCatalog;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.jdbc.JdbcRows;
import dev.tollgate.sql.internal.jdbc.StatementStopper;
import dev.tollgate.sql.internal.result.SqlAnswer;
import dev.tollgate.sql.internal.run.DatabaseLink;
import dev.tollgate.sql.internal.run.StatementCall;
import dev.tollgate.sql.internal.run.StatementRunner;
import dev.tollgate.sql.internal.statement.TableClause;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds what one write would do, by guarded reads in read-only transactions. The write itself is never sent. */
public final class WritePreviewer {
    private static final Duration COUNT_TIME = Duration.ofSeconds(2);
    private static final Duration OTHER_TIME = Duration.ofSeconds(1);
    private static final int SAMPLE_ROWS = 5;
    private static final int SAMPLE_COLUMNS = 30;
    private static final int VALUE_LENGTH = 200;
    private static final Pattern ESTIMATE = Pattern.compile("\\brows=(\\d{1,18})");
    private static final Set<String> CHANCE = Set.of("random", "rand");

    private final DatabaseLink link;
    private final StatementRunner runner;
    private final Function<String, StatementCall> guard;
    private final Set<String> notes = new LinkedHashSet<>();

    /** @param guard checks a read */
    public WritePreviewer(DatabaseLink link, StatementRunner runner, Function<String, StatementCall> guard) {
        this.link = link;
        this.runner = runner;
        this.guard = guard;
    }

    public WritePreview preview(BoundStatement write, String argument, @Nullable Integer limit) {
        SqlCatalog catalog = write.access().catalog();
        List<WritePart> parts = new WriteAsRead(write, link.engine.writes().valuesMayMultiply()).parts();
        List<Size> sizes = parts.stream()
                .map(part -> size(part, COUNT_TIME.dividedBy(parts.size()), OTHER_TIME.dividedBy(parts.size())))
                .toList();
        Size size = sizes.size() == 1 ? sizes.get(0) : sum(sizes);
        List<Table> targets = write.targets();
        noteEffects(targets, parts, catalog);
        if (write.model().names().calls().stream().anyMatch(call -> CHANCE.contains(call.name()))
                || write.model().references().stream()
                        .anyMatch(table -> new TableClause(write.sql(), table).isSampled())) {
            notes.add("It picks by chance, so the rows may differ.");
        }
        if (limit != null && size.certainty() != Certainty.UNKNOWN && size.rows() > limit) {
            notes.add(String.format(Locale.ROOT, "Above %,d rows, max_rows_affected rolls it back.", limit));
        }
        return new WritePreview(
                ReadableSql.of(write.sql()),
                argument,
                targets.stream().map(catalog::spell).toList(),
                size,
                parts.stream().anyMatch(part -> part.where() == Where.MISSING) ? Where.MISSING : Where.NOT_APPLICABLE,
                List.copyOf(notes),
                parts.stream()
                        .filter(part -> !part.source().isEmpty())
                        .findFirst()
                        .flatMap(part -> read(part.rowsQuery(), SAMPLE_ROWS, OTHER_TIME, this::sample))
                        .orElse(Sample.NONE));
    }

    private Size size(WritePart part, Duration toCount, Duration toEstimate) {
        Certainty counted = part.exact() ? Certainty.COUNTED : Certainty.AT_MOST;
        if (part.source().isEmpty()) {
            return new Size(part.verb(), part.listedRows(), part.listedRows() < 0 ? Certainty.UNKNOWN : counted);
        }
        return read(part.countQuery(), 1, toCount, result -> result.next() ? result.getLong(1) : 0)
                .map(rows -> new Size(part.verb(), rows * part.changesEach(), counted))
                .or(() -> read("EXPLAIN " + part.rowsQuery(), 1, toEstimate, this::firstLine)
                        .map(ESTIMATE::matcher)
                        .filter(Matcher::find)
                        .map(rows -> new Size(part.verb(), Long.parseLong(rows.group(1)), Certainty.ESTIMATED)))
                .orElseGet(() -> {
                    notes.add("Counting failed, or took too long.");
                    return new Size(part.verb(), 0, Certainty.UNKNOWN);
                });
    }

    private Size sum(List<Size> sizes) {
        for (int i = 0; i < sizes.size(); i++) {
            notes.add("Write " + (i + 1) + " of " + sizes.size() + ": "
                    + sizes.get(i).sentence());
        }
        return new Size(
                "change",
                sizes.stream().mapToLong(Size::rows).sum(),
                sizes.stream()
                        .map(Size::certainty)
                        .max(Comparator.naturalOrder())
                        .orElse(Certainty.UNKNOWN));
    }

    /** No other table is named, as it may be hidden. */
    private void noteEffects(List<Table> targets, List<WritePart> parts, SqlCatalog catalog) {
        Optional<List<String>> found = link.within(OTHER_TIME, new StatementStopper(link.timer), connection -> {
            List<String> sentences = new ArrayList<>();
            for (Table table : targets) {
                List<String> effects = link.engine.catalog().writeEffects(connection, table);
                String name = catalog.spell(table);
                if (effects.contains("trigger")) {
                    sentences.add(name + " has triggers or rules, whose changes are not counted.");
                }
                if (effects.contains("row security")) {
                    sentences.add(name + " has row security, which may give the write other rows than were counted.");
                }
                if (effects.contains("cascade")
                        && parts.stream()
                                .anyMatch(part -> Set.of("delete", "change").contains(part.verb()))) {
                    sentences.add(
                            "A delete from " + name + " cascades to rows that refer to it, which are not counted.");
                }
            }
            return sentences;
        });
        notes.addAll(found.orElse(List.of("Triggers and cascades were not looked for in time.")));
    }

    private String firstLine(ResultSet plan) throws SQLException {
        return plan.next() ? link.engine.planText(plan) : "";
    }

    private Sample sample(ResultSet result) throws SQLException {
        List<SqlAnswer.Column> columns =
                link.engine.describe(result).stream().limit(SAMPLE_COLUMNS).toList();
        SqlAnswer.Source source = SqlAnswer.rowsOf(result, columns);
        List<List<String>> rows = new ArrayList<>();
        for (List<@Nullable Object> row = source.next();
                row != null && rows.size() < SAMPLE_ROWS;
                row = source.next()) {
            rows.add(row.stream()
                    .map(value -> value == null ? "NULL" : value instanceof String text ? text : Json.write(value))
                    .map(text -> Texts.cut(text, VALUE_LENGTH))
                    .toList());
        }
        return new Sample(columns.stream().map(SqlAnswer.Column::name).toList(), rows);
    }

    /** Nothing if the guard refuses the read, if it fails, or if it is late. */
    private <T> Optional<T> read(String sql, int rows, Duration time, JdbcRows.Reader<T> reader) {
        try {
            return runner.glance(guard.apply(sql), rows, time, reader);
        } catch (ToolException refused) {
            return Optional.empty();
        }
    }
}
