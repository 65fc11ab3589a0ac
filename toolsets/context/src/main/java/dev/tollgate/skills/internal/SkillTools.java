package dev.tollgate.skills.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ErrorCode;
import dev.tollgate.Tool;
import dev.tollgate.ToolException;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.files.internal.text.Excerpt;
import dev.tollgate.files.internal.text.LineSource;
import dev.tollgate.files.internal.text.ListPage;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.files.internal.tree.FileText;
import dev.tollgate.files.internal.tree.FolderWalk;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.paging.Paging;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The {@code skills} toolset. The folders are read for each call, so an edit needs no restart. */
public final class SkillTools implements Toolset {
    private static final String LIST = "list_skills";
    private static final String ACTIVATE = "activate_skill";
    private static final int MAX_INSTRUCTIONS = 4000;
    private static final int MAX_NAMED = 100;

    private final List<Path> folders;
    private final boolean builtIn;
    private final int maxChars;
    private volatile UnaryOperator<String> published = UnaryOperator.identity();

    public SkillTools(SkillsConfig config) {
        this.folders = requireNonNullElse(config.folders(), List.<Path>of()).stream()
                .map(folder -> folder.toAbsolutePath().normalize())
                .toList();
        this.builtIn = !Boolean.FALSE.equals(config.builtIn());
        this.maxChars = Paging.maxChars(config.maxChars());
        folders.forEach(folder -> FileRoots.realFolder("folders", folder));
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        published = context::publishedName;
        return List.of(
                Tool.builder(LIST)
                        .description(
                                "Lists the skills, which are instructions for particular tasks, and says when to use each.")
                        .optionalArgument("offset", "integer", "The next_offset of the previous answer.")
                        .readOnly(true)
                        .build((arguments, call) -> list(Paging.offset(arguments))),
                Excerpt.arguments(Tool.builder(ACTIVATE)
                                .description("Gives a skill's full instructions, or one of the files bundled with it.")
                                .argument("name", "string", "The skill's name.")
                                .optionalArgument(
                                        "file",
                                        "string",
                                        "A bundled file to read instead, such as references/forms.md."))
                        .readOnly(true)
                        .build((arguments, call) -> activate(arguments)));
    }

    @Override
    public String instructions(Predicate<String> visible) {
        Collection<Skill> skills = visible.test(ACTIVATE) ? shelf().skills.values() : List.of();
        if (skills.isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder(
                        "Skills are instructions for particular tasks. When one fits the task, first call ")
                .append(published.apply(ACTIVATE))
                .append(" with its name.");
        // Before the list, whose end a client may cut off.
        if (visible.test(LIST)) {
            text.append(" " + published.apply(LIST) + " shows all " + skills.size() + ".");
        }
        for (Skill skill : skills) {
            if (text.length() > MAX_INSTRUCTIONS) {
                break;
            }
            text.append("\n- ").append(skill.name()).append(": ").append(skill.description());
        }

        return text.toString();
    }

    @Override
    public List<String> check() {
        SkillShelf shelf = shelf();
        List<String> warnings = new ArrayList<>();
        shelf.broken.forEach(problem -> warnings.add("Skipped " + problem));
        shelf.warnings.forEach(problem -> warnings.add(problem.toString()));
        if (!folders.isEmpty() && shelf.skills.values().stream().allMatch(skill -> skill.folder() == null)) {
            warnings.add("The folders hold no usable skill. Each skill is a folder with a SKILL.md.");
        }
        return warnings;
    }

    private SkillShelf shelf() {
        return new SkillShelf(folders, builtIn);
    }

    private Map<String, Object> list(int offset) {
        SkillShelf shelf = shelf();
        ListPage page = new ListPage(offset, Integer.MAX_VALUE, maxChars);
        shelf.skills
                .values()
                .forEach(skill -> page.offer(Json.object("name", skill.name(), "description", skill.description())));
        Map<String, Object> answer = page.answer("skills");
        if (offset == 0 && !shelf.broken.isEmpty()) {
            answer.put("broken_count", shelf.broken.size());
            answer.put(
                    "broken",
                    shelf.broken.stream()
                            .limit(20)
                            .map(broken -> Json.object("path", broken.path(), "problem", broken.problem()))
                            .toList());
        }
        return answer;
    }

    private Object activate(Map<String, Object> arguments) {
        Skill skill = find(Json.string(arguments, "name").strip());
        Excerpt excerpt = Excerpt.of(arguments, maxChars);
        String file = Json.string(arguments, "file");
        FileRoots folder = skill.folder();
        try {
            if (!file.isEmpty()) {
                if (folder == null) {
                    throw ToolException.invalidArguments(
                            "The skill " + skill.name() + " has no bundled files. Leave file out.");
                }
                return FileText.read(folder.locate(file), excerpt, null);
            }
            String text = "Skill: " + skill.name() + "\n"
                    + (skill.compatibility().isEmpty() ? "" : "Compatibility: " + skill.compatibility() + "\n")
                    + (folder == null ? "" : bundled(folder))
                    + "\n" + (skill.body().isEmpty() ? skill.description() : skill.body());
            return excerpt.read(() -> new LineSource(new StringReader(text)), true);
        } catch (IOException e) {
            throw new ToolException(
                    ErrorCode.TOOL_FAILED, "Cannot read from " + skill.name() + ": " + FileText.reason(e), e);
        }
    }

    private Skill find(String name) {
        SkillShelf shelf = shelf();
        Skill skill = shelf.skills.get(name);
        if (skill != null) {
            return skill;
        }
        for (SkillShelf.Problem problem : shelf.broken) {
            if (("/" + problem.path()).endsWith("/" + name + "/SKILL.md")) {
                throw new ToolException(ErrorCode.TOOL_FAILED, "The skill is broken; tell the user. " + problem);
            }
        }
        throw ToolException.invalidArguments("No skill is called \"" + Texts.cut(name, 100) + "\"."
                + Spelling.suggestion(name, shelf.skills.keySet()));
    }

    private String bundled(FileRoots folder) throws IOException {
        List<String> names = new ArrayList<>();
        new FolderWalk(folder, FolderWalk.TIME).run("", true, (file, attributes) -> {
            if (attributes.isRegularFile() && !file.shown().equalsIgnoreCase("SKILL.md")) {
                names.add(names.size() == MAX_NAMED ? "and more" : file.shown());
            }
            return names.size() <= MAX_NAMED;
        });
        return names.isEmpty()
                ? ""
                : "Bundled files, which " + published.apply(ACTIVATE) + " reads when given one as file: "
                        + String.join(", ", names) + "\n";
    }
}
