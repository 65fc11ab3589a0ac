package dev.tollgate.sql.internal.guard.caller;

import dev.tollgate.sql.internal.catalog.Table;
import dev.tollgate.sql.internal.guard.BoundStatement;
import dev.tollgate.sql.internal.guard.ColumnNames;
import dev.tollgate.sql.internal.statement.QueryScope;
import dev.tollgate.sql.internal.statement.RowSource;
import dev.tollgate.sql.internal.statement.SelectBlock;
import dev.tollgate.sql.internal.statement.SqlExpression;
import dev.tollgate.sql.internal.statement.TableReference;
import dev.tollgate.sql.internal.statement.TableReference.Binding;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlGrammar;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlToken;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Finds the stored columns that a name may mean. A masked or computed column is not one. */
final class StoredColumns {
    /** A column of one of the statement's tables. */
    record Found(TableReference reference, Table.Column column) {}

    private final BoundStatement statement;
    private final SqlText sql;
    private final Function<Table, Set<String>> masked;

    StoredColumns(BoundStatement statement, Function<Table, Set<String>> masked) {
        this.statement = statement;
        this.sql = statement.sql();
        this.masked = masked;
    }

    /**
     * Every column that the name could mean in any scope around it, so that no engine's rules of visibility matter. None
     * if it could also mean anything else.
     */
    List<Found> candidates(SqlExpression.Name name, QueryScope scope) {
        List<Found> all = new ArrayList<>();
        for (QueryScope around : scope.outwards()) {
            Optional<List<Found>> own = in(around.block(), name);
            if (own.isEmpty()) {
                return List.of();
            }
            all.addAll(own.get());
        }
        return all;
    }

    /** The one column of the block's own tables that the name is sure to mean in its WHERE. */
    Optional<Found> exactly(SqlExpression.Name name, SelectBlock block) {
        return in(block, name).filter(found -> found.size() == 1).map(found -> found.get(0));
    }

    /** The same for a name after USING. */
    List<Found> joinedBy(String name, SelectBlock block) {
        return in(block.from().sources(), column -> column.name().equalsIgnoreCase(name), Optional.empty())
                .orElse(List.of());
    }

    /** Empty if the name could mean something in the block that is no stored column. */
    private Optional<List<Found>> in(SelectBlock block, SqlExpression.Name name) {
        SqlToken token = sql.at(name.last());
        if (!block.from().regular()) {
            return Optional.empty();
        }
        Predicate<Table.Column> named = column -> sql.dialect().names(token, column.name());
        if (name.isQualified()) {
            String label = sql.at(name.qualifier()).lowerText();
            List<RowSource> owners = block.from().sources().stream()
                    .filter(source -> SqlDialect.lower(source.label()).equals(label))
                    .toList();
            boolean exact = owners.stream()
                    .allMatch(source -> source.label().equals(sql.dialect().key(sql.at(name.qualifier()))));
            // It could be a field of a column, or a function of the row.
            boolean field = owners.isEmpty()
                    && in(block.from().sources(), column -> column.name().equalsIgnoreCase(label), Optional.empty())
                            .filter(List::isEmpty)
                            .isEmpty()
                    && block.from().sources().stream().allMatch(TableReference.class::isInstance)
                    && block.from().sources().stream().allMatch(statement.tables()::containsKey);
            return !exact || field || name.qualifier() > name.first()
                    ? Optional.empty()
                    : in(owners, named, Optional.of(token)).filter(found -> found.size() == owners.size());
        }
        boolean otherMeaning = SqlGrammar.isBareFunction(token.word())
                || block.items().stream()
                        .anyMatch(item -> item.alias().equals(token.lowerText())
                                && !(item.value() instanceof SqlExpression.Name value
                                        && sql.at(value.last()).lowerText().equals(token.lowerText())));
        return otherMeaning ? Optional.empty() : in(block.from().sources(), named, Optional.of(token));
    }

    private Optional<List<Found>> in(List<RowSource> sources, Predicate<Table.Column> named, Optional<SqlToken> token) {
        List<Found> found = new ArrayList<>();
        for (RowSource source : sources) {
            Table table = statement.tables().get(source);
            if (table == null
                    || !(source instanceof TableReference reference)
                    || reference.binding() != Binding.TABLE
                    || reference.renamesColumns()) {
                return Optional.empty();
            }
            for (Table.Column column : statement.access().columns(table)) {
                boolean computed = column.marks().contains(Table.Mark.GENERATED)
                        && !column.marks().contains(Table.Mark.AUTO_INCREMENT);
                if (named.test(column) && !computed && !masked.apply(table).contains(column.name())) {
                    found.add(new Found(reference, column));
                } else if (named.test(column)
                        || token.filter(name -> ColumnNames.mayMean(name.text(), column.name()))
                                .isPresent()) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(found);
    }
}
