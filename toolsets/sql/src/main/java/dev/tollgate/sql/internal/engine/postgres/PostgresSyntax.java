package dev.tollgate.sql.internal.engine.postgres;

import dev.tollgate.sql.internal.syntax.SqlSyntax;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import java.util.Set;

/** @param standardStrings the setting standard_conforming_strings */
public record PostgresSyntax(boolean standardStrings) implements SqlSyntax {
    private static final Set<String> SOFT_KEYWORDS =
            Set.of("by", "between", "exists", "values", "insert", "update", "set", "delete");
    private static final Set<String> TABLE_MODIFIERS = Set.of("only", "lateral");

    @Override
    public boolean has(Feature feature) {
        return switch (feature) {
            case DOLLAR_QUOTES,
                    ESCAPE_STRINGS,
                    UNICODE_NAMES,
                    BIT_STRINGS,
                    NATIONAL_STRINGS,
                    NESTED_COMMENTS,
                    RETURN_ENDS_COMMENT,
                    SUBSCRIPTS_AND_COLONS,
                    FREE_OPERATORS,
                    INHERITANCE_MARKS,
                    BARE_KEYWORD_LABELS,
                    EMPTY_SELECT_LISTS,
                    TYPED_LITERALS,
                    LONG_TYPED_LITERALS,
                    RECORD_FUNCTIONS,
                    JOIN_USING_ALIASES,
                    RESERVED_TABLESAMPLE,
                    SAMPLES_NEED_A_TABLE,
                    LATERAL,
                    FULL_JOINS -> true;
            case BACKSLASH_ESCAPES -> !standardStrings;
            case DOUBLE_QUOTED_STRINGS,
                    STRINGS_AS_NAMES,
                    UNKNOWN_STRING_RULES,
                    HASH_COMMENTS,
                    SPACE_AFTER_DASHES,
                    EXECUTABLE_COMMENTS,
                    BACKTICK_NAMES,
                    SQUARE_BRACKET_NAMES,
                    DIGITS_START_NAMES,
                    STRUCT_BRACES,
                    PIPES_MEAN_OR,
                    INTERVAL_EXPRESSIONS,
                    KEYWORD_FUNCTIONS,
                    VALUES_FUNCTION,
                    STATEMENT_MODIFIERS,
                    INDEX_HINTS,
                    INDEXED_BY,
                    PARTITION_LISTS,
                    BRACKETS_ONLY_AROUND_TABLES,
                    MULTI_TABLE_WRITES,
                    SCALAR_MIN_AND_MAX,
                    IN_TABLE,
                    TABLES_WITHOUT_FROM,
                    DUAL_TABLE,
                    IMPLICIT_RECURSION,
                    CTES_MAY_BE_LOST,
                    UNKNOWN_CTE_SCOPES,
                    DATABASE_BEFORE_TABLE,
                    SCHEMAS_ARE_DATABASES,
                    CASELESS_INFORMATION_SCHEMA,
                    CASELESS_COLUMNS -> false;
        };
    }

    @Override
    public Folding folding() {
        return Folding.LOWER_UNLESS_QUOTED;
    }

    @Override
    public char nameQuote() {
        return '"';
    }

    @Override
    public int longestName() {
        return 63;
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
