package dev.tollgate.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.engine.duckdb.DuckDbSyntax;
import dev.tollgate.sql.internal.engine.generic.StandardSyntax;
import dev.tollgate.sql.internal.engine.mysql.MySqlSyntax;
import dev.tollgate.sql.internal.engine.postgres.PostgresSyntax;
import dev.tollgate.sql.internal.engine.sqlite.SqliteSyntax;
import dev.tollgate.sql.internal.parser.SqlParser;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlLexer;
import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.Collectors;

/** Throws scraps of SQL at the lexer and the parser. Arguments: how many seconds, and a seed. */
public final class LexerFuzzer {
    static final List<SqlDialect> DIALECTS = List.of(
            new SqlDialect(new PostgresSyntax(true)),
            new SqlDialect(new MySqlSyntax("", SqlSyntax.Folding.EXACT)),
            new SqlDialect(new MySqlSyntax("ANSI_QUOTES,NO_BACKSLASH_ESCAPES", SqlSyntax.Folding.EXACT)),
            new SqlDialect(new SqliteSyntax()),
            new SqlDialect(new DuckDbSyntax()),
            new SqlDialect(new StandardSyntax(SqlSyntax.Folding.UPPER_UNLESS_QUOTED)));
    private static final List<String> SCRAPS = List.of(
            ("'|''|\"|`|\\|--|-|/*|*/|/*!|#|$$|$a$|$|;|\n|\r| | | |\u00A0|\uFEFF|(|)|()|[|]|{|}|.|,|:|::|e|E'|x'|U&'|N'|1|1e|0x|ż|😀|\uD83D|\0|*|?|@"
                            + "| select | from | pet | a | as | in | case | end | cast( | trim( | interval | day | table | with | not | is | over | only | join | 'a' ")
                    .split("\\|"));

    private LexerFuzzer() {}

    public static void main(String[] arguments) {
        long end = System.nanoTime()
                + Duration.ofSeconds(Long.parseLong(arguments[0])).toNanos();
        Random random = new Random(arguments.length > 1 ? Long.parseLong(arguments[1]) : 1);
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        SqlParser parser = new SqlParser(timer);
        long tried = 0;
        long lexed = 0;
        try {
            for (; System.nanoTime() < end; tried++) {
                lexed += check(scraps(random), DIALECTS.get(random.nextInt(DIALECTS.size())), parser) ? 1 : 0;
            }
        } finally {
            timer.shutdownNow();
        }
        System.out.println(tried + " texts, " + lexed + " of them one statement, no fault");
    }

    static String scraps(Random random) {
        return "SELECT "
                + random.ints(1 + random.nextInt(9), 0, SCRAPS.size())
                        .mapToObj(SCRAPS::get)
                        .collect(Collectors.joining());
    }

    /** Either a refusal, or tokens with nothing but spaces between them, which read the same a second time. */
    static boolean check(String sql, SqlDialect dialect, SqlParser parser) {
        SqlText text = null;
        try {
            text = SqlLexer.read(sql, dialect, Set.of());
            int done = 0;
            for (SqlToken token : text.tokens()) {
                assertThat(text.text().substring(done, token.start())).as(sql).matches("[ \t\r\n]*");
                assertThat(sql.regionMatches(token.start(), text.text(), token.start(), token.end() - token.start()))
                        .as(sql)
                        .isTrue();
                done = token.end();
            }
            assertThat(SqlLexer.read(text.text(), dialect, Set.of()).tokens())
                    .as(sql)
                    .isEqualTo(text.tokens());
            parser.model(text);
        } catch (ToolException refusal) {
            assertThat(refusal.code().isRefusal()).as(sql).isTrue();
        } catch (RuntimeException e) {
            throw new AssertionError(sql, e);
        }
        return text != null;
    }
}
