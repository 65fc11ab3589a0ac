package dev.tollgate.semantic.internal.project;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Measures and dimensions of one model or view.
 *
 * @param members by {@link Project#key}, in order
 */
public record Cube(
        String name,
        String description,
        String place,
        String base,
        Map<String, Member> members,
        Map<String, List<String>> hierarchies)
        implements Definition {
    public enum Role {
        MEASURES,
        DIMENSIONS,
        TIME_DIMENSIONS;

        /** The key of a cube under which such members are listed. */
        public String key() {
            return Project.key(name());
        }
    }

    public record Member(String name, Role role, String expression, String type, String description) {}

    public List<Member> members(Role role) {
        return members.values().stream().filter(member -> member.role() == role).toList();
    }

    static Cube read(ProjectFields fields) {
        fields.only("name description properties base_object measures dimensions time_dimensions hierarchies cached"
                + " refresh_time");
        Map<String, Member> members = new LinkedHashMap<>();
        for (Role role : Role.values()) {
            for (ProjectFields entry : fields.list(role.key())) {
                entry.only("name description properties expression type");
                Member member = new Member(
                        entry.required("name"),
                        role,
                        entry.required("expression"),
                        entry.text("type"),
                        entry.description());
                if (members.put(Project.key(member.name()), member) != null) {
                    throw entry.problem("name", "the cube has two members \"" + member.name() + "\". Rename one.");
                }
            }
        }
        Map<String, List<String>> hierarchies = fields.section("hierarchies").lists();
        for (String level : hierarchies.values().stream().flatMap(List::stream).toList()) {
            Member member = members.get(Project.key(level));
            if (member == null || member.role() == Role.MEASURES) {
                throw fields.problem("hierarchies", "\"" + level + "\" is not a dimension of the cube.");
            }
        }
        Cube cube = new Cube(
                fields.required("name"),
                fields.description(),
                fields.place(),
                fields.required("base_object"),
                members,
                hierarchies);
        if (cube.members(Role.MEASURES).isEmpty()) {
            throw fields.problem("measures", "the cube has no measure. List at least one under measures.");
        }
        return cube;
    }
}
