package dev.tollgate.sql.internal.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;

/** Whether a text may mean a column. It errs towards yes: some engines ignore accents, and some cut a long name short. */
public final class ColumnNames {
    private static final int MAY_BE_CUT = 60;

    private ColumnNames() {}

    public static boolean mayMean(String text, String column) {
        String written = plain(text);
        String wanted = plain(column);
        return written.equals(wanted) || (written.startsWith(wanted) && column.getBytes(UTF_8).length >= MAY_BE_CUT);
    }

    public static boolean mentions(List<SqlToken> tokens, String column) {
        return tokens.stream().anyMatch(token -> token.isName() && mayMean(token.text(), column));
    }

    private static String plain(String name) {
        return name.chars().allMatch(letter -> letter < 0x80)
                ? SqlDialect.lower(name)
                : Normalizer.normalize(name, Normalizer.Form.NFKD)
                        .replaceAll("\\p{M}", "")
                        .toUpperCase(Locale.ROOT)
                        .toLowerCase(Locale.ROOT);
    }
}
