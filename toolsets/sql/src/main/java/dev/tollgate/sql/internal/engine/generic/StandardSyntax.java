package dev.tollgate.sql.internal.engine.generic;

import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.Set;

/** What engines agree on. Whatever they disagree on is refused. */
public record StandardSyntax(Folding folding) implements SqlSyntax {
    private static final Set<String> SOFT_KEYWORDS = Set.of("any", "some", "end", "full", "offset");
    private static final Set<String> TABLE_MODIFIERS =
            Set.of("only", "lateral", "ignore", "low_priority", "high_priority", "delayed", "quick");

    @Override
    public boolean has(Feature feature) {
        return switch (feature) {
            case NATIONAL_STRINGS,
                    UNKNOWN_STRING_RULES,
                    INTERVAL_EXPRESSIONS,
                    KEYWORD_FUNCTIONS,
                    LATERAL,
                    FULL_JOINS,
                    IMPLICIT_RECURSION,
                    UNKNOWN_CTE_SCOPES,
                    CASELESS_COLUMNS -> true;
            case DOLLAR_QUOTES,
                    ESCAPE_STRINGS,
                    UNICODE_NAMES,
                    BIT_STRINGS,
                    BACKSLASH_ESCAPES,
                    DOUBLE_QUOTED_STRINGS,
                    STRINGS_AS_NAMES,
                    NESTED_COMMENTS,
                    RETURN_ENDS_COMMENT,
                    HASH_COMMENTS,
                    SPACE_AFTER_DASHES,
                    EXECUTABLE_COMMENTS,
                    BACKTICK_NAMES,
                    SQUARE_BRACKET_NAMES,
                    DIGITS_START_NAMES,
                    SUBSCRIPTS_AND_COLONS,
                    STRUCT_BRACES,
                    FREE_OPERATORS,
                    PIPES_MEAN_OR,
                    INHERITANCE_MARKS,
                    BARE_KEYWORD_LABELS,
                    EMPTY_SELECT_LISTS,
                    TYPED_LITERALS,
                    LONG_TYPED_LITERALS,
                    RECORD_FUNCTIONS,
                    JOIN_USING_ALIASES,
                    VALUES_FUNCTION,
                    STATEMENT_MODIFIERS,
                    INDEX_HINTS,
                    INDEXED_BY,
                    PARTITION_LISTS,
                    RESERVED_TABLESAMPLE,
                    SAMPLES_NEED_A_TABLE,
                    BRACKETS_ONLY_AROUND_TABLES,
                    MULTI_TABLE_WRITES,
                    SCALAR_MIN_AND_MAX,
                    IN_TABLE,
                    TABLES_WITHOUT_FROM,
                    DUAL_TABLE,
                    CTES_MAY_BE_LOST,
                    DATABASE_BEFORE_TABLE,
                    SCHEMAS_ARE_DATABASES,
                    CASELESS_INFORMATION_SCHEMA -> false;
        };
    }

    @Override
    public char nameQuote() {
        return '"';
    }

    @Override
    public int longestName() {
        return Integer.MAX_VALUE;
    }

    @Override
    public Set<String> softKeywords() {
        return SOFT_KEYWORDS;
    }

    @Override
    public Set<String> tableModifiers() {
        return TABLE_MODIFIERS;
    }
}
