package dev.tollgate.sql.internal.engine.sqlite;

import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.Set;

/** SQLite's syntax, which no setting changes. */
public record SqliteSyntax() implements SqlSyntax {
    private static final Set<String> SOFT_KEYWORDS = Set.of(
            "by", "offset", "fetch", "with", "inner", "left", "right", "full", "outer", "cross", "natural", "lateral",
            "any", "some", "end", "asc", "desc", "for");
    private static final Set<String> TABLE_MODIFIERS = Set.of();

    @Override
    public boolean has(Feature feature) {
        return switch (feature) {
            case STRINGS_AS_NAMES,
                    BACKTICK_NAMES,
                    SQUARE_BRACKET_NAMES,
                    KEYWORD_FUNCTIONS,
                    INDEXED_BY,
                    SCALAR_MIN_AND_MAX,
                    IN_TABLE,
                    FULL_JOINS,
                    IMPLICIT_RECURSION,
                    CASELESS_COLUMNS -> true;
            case DOLLAR_QUOTES,
                    ESCAPE_STRINGS,
                    UNICODE_NAMES,
                    BIT_STRINGS,
                    NATIONAL_STRINGS,
                    BACKSLASH_ESCAPES,
                    DOUBLE_QUOTED_STRINGS,
                    UNKNOWN_STRING_RULES,
                    NESTED_COMMENTS,
                    RETURN_ENDS_COMMENT,
                    HASH_COMMENTS,
                    SPACE_AFTER_DASHES,
                    EXECUTABLE_COMMENTS,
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
                    INTERVAL_EXPRESSIONS,
                    RECORD_FUNCTIONS,
                    JOIN_USING_ALIASES,
                    VALUES_FUNCTION,
                    STATEMENT_MODIFIERS,
                    INDEX_HINTS,
                    PARTITION_LISTS,
                    RESERVED_TABLESAMPLE,
                    SAMPLES_NEED_A_TABLE,
                    BRACKETS_ONLY_AROUND_TABLES,
                    MULTI_TABLE_WRITES,
                    LATERAL,
                    TABLES_WITHOUT_FROM,
                    DUAL_TABLE,
                    CTES_MAY_BE_LOST,
                    UNKNOWN_CTE_SCOPES,
                    DATABASE_BEFORE_TABLE,
                    SCHEMAS_ARE_DATABASES,
                    CASELESS_INFORMATION_SCHEMA -> false;
        };
    }

    @Override
    public Folding folding() {
        return Folding.IGNORE_CASE;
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
