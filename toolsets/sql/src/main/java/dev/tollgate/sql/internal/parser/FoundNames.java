package dev.tollgate.sql.internal.parser;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.sql.internal.statement.CteScope;
import dev.tollgate.sql.internal.statement.StatementModel;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.statement.TableReference.Use;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlSyntax.Feature;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.sf.jsqlparser.expression.Alias;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.select.TableFunction;
import org.jspecify.annotations.Nullable;

/** Collects the tables, labels and functions of one statement, and then checks the tree against the tokens. */
final class FoundNames {
    /** How many SELECTs the model has. */
    int selects;

    private final SqlText sql;
    private final SqlSkeleton skeleton;
    private final TreePlaces places;
    private final List<TableReference> references = new ArrayList<>();
    private final Set<Integer> declared = new HashSet<>();
    private final Set<Integer> tableFunctions = new HashSet<>();
    private final Set<String> functionSources = new HashSet<>();
    private final Set<String> querySources = new HashSet<>();
    private final boolean mayLoseCtes;

    FoundNames(SqlText sql, SqlSkeleton skeleton, TreePlaces places) {
        this.sql = sql;
        this.skeleton = skeleton;
        this.places = places;
        this.mayLoseCtes = CteScope.mayBeLostIn(sql);
    }

    /** Notes that a name is no column and no function, and gives its token. */
    int declare(@Nullable String placeholder) {
        int token = places.token(placeholder);
        declared.add(token);
        return token;
    }

    String label(@Nullable Alias alias) {
        return alias == null ? "" : sql.dialect().key(sql.at(declare(alias.getName())));
    }

    /** No CTE can stand in for a table that is written to. */
    TableReference table(Table table, CteScope scope, Use use) {
        int last = places.token(table.getName());
        int first = last - 2 * (table.getNameParts().size() - 1);
        if (sql.endOfName(first) != last
                || sql.at(first - 1).is(".")
                || sql.dialect()
                        .syntax()
                        .tableModifiers()
                        .contains(sql.at(first).word())) {
            throw SqlParser.unreadable(sql, first);
        }
        IntStream.rangeClosed(first, last).forEach(declared::add);
        String name = sql.dialect().key(sql.at(last));
        Binding binding = first == last ? scope.bind(name, sql.dialect()) : Binding.TABLE;
        Alias alias = table.getAlias();
        TableReference reference = new TableReference(
                first,
                last,
                binding == Binding.CTE && mayLoseCtes ? Binding.EITHER : binding,
                lower(alias),
                alias == null ? name : label(alias),
                alias != null && alias.getAliasColumns() != null,
                use);
        references.add(reference);
        return reference;
    }

    void derived(@Nullable Alias alias) {
        querySources.add(lower(alias));
    }

    void function(TableFunction source) {
        functionSources.add(lower(source.getAlias()));
        if (source.getFunction() == null) {
            throw ParseTreeNodes.unknown("TableFunction");
        }
        List<String> parts = source.getFunction().getMultipartName();
        int name = places.token(parts.get(parts.size() - 1));
        tableFunctions.add(name);
        functionSources.add(sql.at(name).lowerText());
        if (sql.at(name).is("rows") && sql.at(name + 1).is("from")) {
            functionSources.add(sql.at(sql.endOfName(name + 3)).lowerText());
        }
    }

    StatementModel.Names names() {
        references.sort(Comparator.comparingInt(TableReference::first));
        requireNothingMissed();
        skeleton.joinAliases.forEach(alias -> querySources.add(sql.at(alias).lowerText()));
        List<Integer> types = Stream.concat(skeleton.types.stream(), skeleton.possibleTypes.stream())
                .toList();
        return new StatementModel.Names(references, calls(), types, declared, functionSources, querySources);
    }

    private String lower(@Nullable Alias alias) {
        return alias == null ? "" : sql.at(places.token(alias.getName())).lowerText();
    }

    /** The library keeps some clauses as mere text. A query or a table in one of those would go unchecked. */
    private void requireNothingMissed() {
        if (selects != skeleton.selects) {
            throw new ToolException(
                    ErrorCode.DENIED, "A subquery stands where it cannot be checked. Move it into a WITH clause.");
        }
        Set<Integer> starts = references.stream().map(TableReference::first).collect(Collectors.toSet());
        for (int keyword : skeleton.beforeTables) {
            int next = keyword + 1;
            while ((sql.at(next).is("lateral") || sql.at(next).is("only")) && !starts.contains(next)) {
                next++;
            }
            if (!sql.at(next).is("(") && !starts.contains(next) && !tableFunctions.contains(sql.endOfName(next))) {
                throw SqlParser.unreadable(sql, keyword);
            }
        }
    }

    /** Any name before a bracket that the tree does not declare, so that a call is found whatever the parser made of it. */
    private List<StatementModel.FunctionName> calls() {
        Lookaround look = new Lookaround(sql);
        Set<Integer> types = !sql.dialect().has(Feature.LONG_TYPED_LITERALS)
                ? Set.of()
                : skeleton.types.stream()
                        .map(sql::endOfName)
                        .filter(name -> look.holdsModifiers(name + 1))
                        .collect(Collectors.toSet());
        Set<StatementModel.FunctionName> calls = new LinkedHashSet<>();
        for (int i = 0; i < sql.size(); i++) {
            SqlToken token = sql.at(i);
            if (token.isName() && sql.at(i + 1).is("(") && !declared.contains(i)) {
                boolean qualified = sql.at(i - 1).is(".");
                calls.add(new StatementModel.FunctionName(
                        qualified ? sql.at(i - 2).lowerText() : "",
                        token.lowerText(),
                        types.contains(i) || (!qualified && SqlGrammar.isSyntax(token.word())),
                        tableFunctions.contains(i)));
            }
        }
        return List.copyOf(calls);
    }
}
