package dev.tollgate.semantic.internal.plan;

import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.semantic.internal.project.Cube;
import dev.tollgate.semantic.internal.project.Cube.Member;
import dev.tollgate.semantic.internal.project.Cube.Role;
import dev.tollgate.semantic.internal.project.Definition;
import dev.tollgate.semantic.internal.project.Model;
import dev.tollgate.semantic.internal.project.Project;
import dev.tollgate.sql.internal.connect.DatabaseAddress;
import dev.tollgate.sql.internal.syntax.SqlDialect;
import dev.tollgate.sql.internal.syntax.SqlSections;
import dev.tollgate.sql.internal.syntax.SqlText;
import dev.tollgate.sql.internal.syntax.SqlText.Edit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a request for a cube as a statement on models. A caller's names only choose among the cube's members, and
 * its values are bound, so none of its text becomes SQL.
 */
public final class CubeQuery {
    private static final SqlSections FUNCTIONS = new SqlSections(CubeQuery.class, "functions.sql");
    private static final Pattern DIRECTION = Pattern.compile("(?is)(.*\\S)\\s+(asc|desc)");

    private final SemanticPlanner planner;
    private final Cube cube;
    private final Definition base;
    private final SqlDialect dialect;
    private final DatabaseAddress.Kind engine;
    private final Set<Member> open = new HashSet<>();

    public CubeQuery(SemanticPlanner planner, String name) {
        Map<String, Cube> cubes = planner.project().cubes();
        Cube found = cubes.get(Project.key(name));
        if (found == null) {
            throw unknown("There is no cube", name, cubes.values().stream().map(Cube::name));
        }
        this.planner = planner;
        this.cube = found;
        this.base = planner.project().relation(List.of(found.base())).orElseThrow();
        this.dialect = planner.dialect();
        this.engine = planner.engine();
    }

    /** @param request the arguments of {@code query_cube} */
    public SemanticPlanner.Plan plan(Map<String, Object> request) {
        String granularity = Json.string(request, "granularity");
        List<Member> dimensions = members(request, "dimensions", false);
        List<Member> chosen = Stream.concat(dimensions.stream(), members(request, "measures", true).stream())
                .toList();
        if (!granularity.isEmpty() && dimensions.stream().noneMatch(member -> member.role() == Role.TIME_DIMENSIONS)) {
            throw ToolException.invalidArguments("granularity needs a time dimension among the dimensions.");
        }
        StringJoiner select = new StringJoiner(", ", "SELECT ", " FROM " + dialect.quote(base.name()));
        for (Member member : chosen) {
            boolean cut = member.role() == Role.TIME_DIMENSIONS && !granularity.isEmpty();
            select.add(
                    (cut ? truncated(sql(member), granularity) : sql(member)) + " AS " + dialect.quote(member.name()));
        }
        CubeFilters filters = new CubeFilters(engine);
        StringJoiner where = clause(" WHERE ", " AND ");
        StringJoiner having = clause(" HAVING ", " AND ");
        for (Object entry : Json.asList(request.get("filters"))) {
            Map<String, Object> filter = Json.asObject(entry);
            Member member = member(Json.string(filter, "name"), "measure or dimension", any -> true);
            (member.role() == Role.MEASURES ? having : where).add(filters.condition(sql(member), member, filter));
        }
        StringJoiner group = clause(" GROUP BY ", ", ");
        StringJoiner order = clause(" ORDER BY ", ", ");
        Json.asList(request.get("order_by")).forEach(entry -> order.add(position(String.valueOf(entry), chosen)));
        for (int i = 1; i <= dimensions.size(); i++) {
            group.add(String.valueOf(i));
            order.add(String.valueOf(i));
        }
        String limit = request.get("limit") instanceof Number rows ? " LIMIT " + rows.longValue() : "";
        return planner.plan("" + select + where + group + having + order + limit, filters.parameters);
    }

    /** The failure, or the cube's own fault if the members that were asked for fail even without the filters. */
    public ToolException blame(ToolException failure, Map<String, Object> request) {
        if (!PlanFault.isAboutSql(failure)
                || failure.code() == ErrorCode.INVALID_ARGUMENTS
                || failure.getCause() instanceof PlanFault) {
            return failure;
        }
        try {
            verify(Json.object("measures", request.get("measures"), "dimensions", request.get("dimensions")));
            return failure;
        } catch (PlanFault fault) {
            return fault.forAgent();
        }
    }

    /** @throws PlanFault unless the engine can plan all members together */
    public void verify() {
        Map<Boolean, List<String>> names = cube.members().values().stream()
                .collect(Collectors.partitioningBy(
                        member -> member.role() == Role.MEASURES,
                        Collectors.mapping(Member::name, Collectors.toList())));
        verify(Json.object("measures", names.get(true), "dimensions", names.get(false)));
    }

    private void verify(Map<String, Object> request) {
        try {
            planner.verify(plan(request), null);
        } catch (ToolException e) {
            throw e.getCause() instanceof PlanFault fault
                    ? fault
                    : PlanFault.isAboutSql(e) ? new PlanFault(cube, e.getMessage()) : e;
        }
    }

    private static StringJoiner clause(String keyword, String separator) {
        return new StringJoiner(separator, keyword, "").setEmptyValue("");
    }

    private List<Member> members(Map<String, Object> request, String key, boolean measures) {
        return Json.asList(request.get(key)).stream()
                .map(name -> member(
                        String.valueOf(name),
                        measures ? "measure" : "dimension",
                        member -> (member.role() == Role.MEASURES) == measures))
                .distinct()
                .toList();
    }

    private Member member(String name, String what, Predicate<Member> fits) {
        Member member = cube.members().get(Project.key(name));
        if (member == null || !fits.test(member)) {
            throw unknown(
                    "The " + cube.title() + " has no " + what,
                    name,
                    cube.members().values().stream().filter(fits).map(Member::name));
        }
        return member;
    }

    private String position(String entry, List<Member> chosen) {
        Matcher directed = DIRECTION.matcher(entry.strip());
        boolean plain = cube.members().containsKey(Project.key(entry)) || !directed.matches();
        Member member = member(plain ? entry : directed.group(1), "chosen measure or dimension", chosen::contains);
        return (chosen.indexOf(member) + 1) + (!plain && directed.group(2).equalsIgnoreCase("desc") ? " DESC" : "");
    }

    /** Outside any aggregate, a name in a measure may be another measure. */
    private String sql(Member member) {
        if (!open.add(member)) {
            throw new PlanFault(cube, "\"" + member.name() + "\" is defined by itself.").forAgent();
        }
        SqlText sql;
        try {
            sql = ModelName.expression(member.expression(), dialect);
        } catch (ToolException e) {
            throw new PlanFault(cube, "\"" + member.name() + "\": " + e.getMessage()).forAgent();
        }
        List<Aggregate> aggregates = Aggregate.in(sql);
        List<Edit> edits = new ArrayList<>();
        for (ModelName name : ModelName.in(sql)) {
            Member other = cube.members().get(Project.key(String.join(".", name.parts())));
            if (other != null
                    && other.role() == Role.MEASURES
                    && member.role() == Role.MEASURES
                    && !other.equals(member)
                    && aggregates.stream().noneMatch(call -> call.holds(name))) {
                edits.add(name.replacedBy(sql(other)));
            } else if (name.parts().size() == 1 && base instanceof Model model) {
                // Qualified, so that SQLite cannot take the name of a hidden column for a string.
                model.column(name.parts().get(0))
                        .ifPresent(column -> edits.add(
                                name.replacedBy(dialect.quote(model.name()) + "." + dialect.quote(column.name()))));
            }
        }
        open.remove(member);
        return "(" + sql.edited(edits) + ")";
    }

    private String truncated(String time, String granularity) {
        String part = switch (engine) {
            case SQLITE -> "sqlite";
            case MYSQL -> "mysql";
            case POSTGRES, DUCKDB, DATA_FILES, OTHER -> "standard";
        };
        return FUNCTIONS
                .text(part)
                .lines()
                .filter(line -> line.startsWith(granularity + " "))
                .map(line -> line.substring(granularity.length()).strip().replace("{}", time))
                .findFirst()
                .orElseThrow();
    }

    private static ToolException unknown(String problem, String name, Stream<String> known) {
        String choices = Texts.cut(known.collect(Collectors.joining(", ")), 1000);
        return ToolException.invalidArguments(problem + " \"" + Texts.cut(name, 200) + "\"."
                + (choices.isEmpty() ? "" : " Choose from: " + choices + "."));
    }
}
