package dev.tollgate.sql.internal.parser;

import java.io.IOException;
import net.sf.jsqlparser.parser.CCJSqlParser;
import net.sf.jsqlparser.parser.CCJSqlParserConstants;
import net.sf.jsqlparser.parser.CCJSqlParserTokenManager;
import net.sf.jsqlparser.parser.ParseException;
import net.sf.jsqlparser.parser.SimpleCharStream;
import net.sf.jsqlparser.parser.StringProvider;
import net.sf.jsqlparser.parser.feature.FeatureConfiguration;
import org.jspecify.annotations.Nullable;

/** JSqlParser for one statement: it can be abandoned, and it does without the library's costly set-up. */
final class LibraryParser extends CCJSqlParser {
    /** The library's own size, which it grows for a longer token. */
    private static final int LARGEST_BUFFER = 4096;

    private final net.sf.jsqlparser.parser.Token head;

    /** @param spare the {@link #token_source} of a parser that reached the end of its text, or null */
    LibraryParser(String text, @Nullable CCJSqlParserTokenManager spare) {
        super(tokens(text, spare));
        withAllowComplexParsing(true);
        head = token;
    }

    private static CCJSqlParserTokenManager tokens(String text, @Nullable CCJSqlParserTokenManager spare) {
        SimpleCharStream characters =
                new SimpleCharStream(new Source(text), 1, 1, Math.min(text.length() + 16, LARGEST_BUFFER));
        if (spare == null) {
            return new CCJSqlParserTokenManager(characters);
        }
        spare.ReInit(characters);
        return spare;
    }

    /** Much of the parser's backtracking ignores the flag, but none survives finding only ends of input. */
    void abandon() {
        interrupted = true;
        for (net.sf.jsqlparser.parser.Token next = head; next != null; next = next.next) {
            next.kind = CCJSqlParserConstants.EOF;
        }
    }

    /** The original also hands it to a stream of its own, for comments, of which a skeleton has none. */
    @Override
    public FeatureConfiguration getConfiguration() {
        return token_source.configuration;
    }

    /** The original repeats every lookahead in order to list what it expected. */
    @Override
    public ParseException generateParseException(String place) {
        return new ParseException(place);
    }

    /** The library ends its input with an exception, and would record a stack trace for each. */
    private static final class Source extends StringProvider {
        Source(String text) {
            super(text);
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            int count = super.read(buffer, offset, length);
            if (count < 0) {
                throw new End();
            }
            return count;
        }
    }

    private static final class End extends IOException {
        private static final long serialVersionUID = 1;

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
