package dev.tollgate.sql.internal.run;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.engine.SqlEngine;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.VisibleCatalog;
import dev.tollgate.sql.internal.guard.caller.CallerStatement;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Puts a statement's failure into words that help the model, and show nothing that is hidden from it. */
final class FailureMessages {
    static final String NO_PLAN =
            "There is no plan, as the database user may not look into a view that the statement uses.";

    private static final Pattern CONSTRAINT_KIND =
            Pattern.compile("(?i)not.null|cannot be null|unique|duplicate|foreign key|check constraint");
    private static final Pattern ROW_ID = Pattern.compile("(?i)\\b(_?rowid_?|oid|ctid|tableoid)\\b");
    private static final String NO_KEY =
            "A table that is only partly available has no row id, and keeps its primary key only where GROUP BY names that key plainly. Group by each column that you select.";

    /** Where a syntax error quotes the rest of the statement. */
    private static final Pattern REST = Pattern.compile("(?s)(?<=near ').*(?=' at line \\d)");

    /** Where the engine offers columns of its own choice. */
    private static final Pattern HINT =
            Pattern.compile("(?is)\\s*(Perhaps you meant|Candidate bindings|Did you mean).*");

    private final DatabaseLink link;

    FailureMessages(DatabaseLink link) {
        this.link = link;
    }

    ToolException of(SQLException failure, StatementCall call) {
        CallerStatement statement = call.statement();
        SqlEngine.Failure kind = link.engine.classify(failure);
        if (kind == SqlEngine.Failure.OVERFLOW) {
            return new ToolException(
                    ErrorCode.RESULT_TOO_LARGE, "The rows are larger than 64MB. Select parts of long values.");
        } else if (kind == SqlEngine.Failure.PLAN_WITHHELD) {
            return new ToolException(ErrorCode.TOOL_FAILED, NO_PLAN);
        } else if (wasMadeToFail(kind, statement)) {
            return new ToolException(ErrorCode.DENIED, whyMadeToFail(statement));
        } else if (kind == SqlEngine.Failure.DISCONNECTED) {
            return statement.bound().writes()
                    ? new ToolException(
                            ErrorCode.UNAVAILABLE,
                            "The connection to the database broke, so the change may or may not have been made. Check before you repeat it.")
                    : link.unavailable(failure);
        }
        String message = link.message(failure);
        if (statement.limited()
                || call.told().stream().anyMatch(statement.bound().access()::hasDeniedColumns)) {
            message = withoutHiddenValues(message, failure, call);
        }
        return new ToolException(
                ErrorCode.TOOL_FAILED,
                "The database says: " + message + suggestion(message, call)
                        + (kind == SqlEngine.Failure.OTHER ? howToChangeMasked(statement) : ""));
    }

    private static boolean wasMadeToFail(SqlEngine.Failure kind, CallerStatement statement) {
        CallerStatement.Upsert.Refusal upsert = statement.upsert().refusal();
        return switch (kind) {
            case OUT_OF_RANGE ->
                upsert != CallerStatement.Upsert.Refusal.SKIP
                        || !statement.masked().guarded().isEmpty();
            case OTHER, CONSTRAINT -> upsert == CallerStatement.Upsert.Refusal.ANY_FAILURE;
            default -> false;
        };
    }

    /** The engine's own words could quote another caller's row, or a mask. */
    private static String whyMadeToFail(CallerStatement statement) {
        String upsert = switch (statement.upsert().refusal()) {
            case ANY_FAILURE ->
                "The upsert met a row that is not this caller's, or it is invalid. Nothing was changed. Send an UPDATE or an INSERT to see why.";
            case OVERFLOW ->
                "The upsert met a row that is not this caller's, or a number that is out of range. Nothing was changed. Use another key.";
            case SKIP -> "";
        };

        return (upsert.isEmpty()
                        ? "Nothing was changed: a masked column was given a doubtful value, or a number is out of range."
                        : upsert)
                + howToChangeMasked(statement);
    }

    private static String howToChangeMasked(CallerStatement statement) {
        return statement.masked().guarded().isEmpty()
                ? ""
                : " Beside other columns, the masked \""
                        + String.join("\" or \"", statement.masked().guarded())
                        + "\" takes only a value that is sure to be new and stored as it is. If that is the cause, leave it out, and store its value by an UPDATE that sets that column alone.";
    }

    private String withoutHiddenValues(String message, SQLException failure, StatementCall call) {
        if (link.engine.classify(failure) == SqlEngine.Failure.CONSTRAINT) {
            Matcher kind = CONSTRAINT_KIND.matcher(message);
            return "the change breaks a constraint"
                    + (kind.find() ? " (" + kind.group().toLowerCase(Locale.ROOT) + ")" : "")
                    + ". Its details are withheld, as they may show what is not available.";
        }
        // A stored value that is kept passes through the statement, and may not fit its own column.
        for (String column : call.statement().masked().all()) {
            if (message.contains("'" + column + "'") || message.contains("`" + column + "`")) {
                return "the statement fails on the masked column \"" + column
                        + "\", so the details are withheld. Check its value, or leave it out.";
            }
        }
        BoundStatement statement = call.statement().bound();
        VisibleCatalog access = statement.access();
        String plain = withoutRewrites(
                HINT.matcher(message).replaceFirst(""), statement.sql().text());
        if (call.told().stream()
                .anyMatch(table ->
                        !access.deniedIn(table, statement.sql().text()).containsAll(access.deniedIn(table, plain)))) {
            return "the statement fails on a column that is not available, so the details are withheld.";
        }
        boolean keyless =
                "42803".equals(failure.getSQLState()) || ROW_ID.matcher(plain).find();
        return keyless ? plain + " " + NO_KEY : plain;
    }

    /** A quotation ends where the agent's own text does, so that it shows no filter and no mask. */
    private static String withoutRewrites(String message, String written) {
        return REST.matcher(message).replaceFirst(rest -> {
            int end = Math.min(rest.group().length(), 200);
            while (!written.contains(rest.group().substring(0, end))) {
                end--;
            }
            return Matcher.quoteReplacement(rest.group().substring(0, end));
        });
    }

    /** The nearest visible column, if the message is about a name in the statement that is no column. */
    private static String suggestion(String message, StatementCall call) {
        String lower = message.toLowerCase(Locale.ROOT);
        if (!lower.contains("column") || lower.contains("perhaps you meant") || lower.contains("candidate bindings")) {
            return "";
        }
        BoundStatement statement = call.statement().bound();
        Set<String> columns = call.told().stream()
                .flatMap(table -> statement.access().columns(table).stream())
                .map(Table.Column::name)
                .collect(Collectors.toSet());
        List<String> words = List.of(lower.split("[^\\p{L}\\p{N}_$]+"));
        SqlText sql = statement.sql();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.isName()
                    && !sql.at(i + 1).is(".")
                    && !SqlGrammar.isSyntax(token.word())
                    && words.contains(token.text().toLowerCase(Locale.ROOT))
                    && !columns.contains(token.text())) {
                String suggestion = Spelling.suggestion(token.text(), columns);
                if (!suggestion.isEmpty()) {
                    return suggestion;
                }
            }
        }
        return "";
    }
}
