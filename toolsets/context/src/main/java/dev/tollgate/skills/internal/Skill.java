package dev.tollgate.skills.internal;

import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One {@code SKILL.md}. What departs from the specification but can still be used is a warning.
 *
 * @param folder where the bundled files are; null for the built-in skill
 * @param hidden whether its author keeps it from models
 */
record Skill(
        String name,
        String description,
        String compatibility,
        String body,
        @Nullable FileRoots folder,
        boolean hidden,
        List<String> warnings) {
    private static final int MAX_NAME = 64;
    private static final int MAX_DESCRIPTION = 1024;
    private static final int MAX_COMPATIBILITY = 500;
    private static final Pattern NAME = Pattern.compile("(?!-|.*--|.*-$)[\\p{Ll}\\p{Lo}\\p{N}-]+");

    /** @throws IOException with a sentence that says what to mend */
    static Skill parse(String text, String folderName, @Nullable FileRoots folder) throws IOException {
        FrontMatter matter = FrontMatter.parse(text.replace("\r\n", "\n").replace('\r', '\n'));
        String description = matter.field("description");
        if (description.isEmpty()) {
            throw new IOException("Its front matter needs a description: text that says when to use the skill.");
        }
        List<String> warnings = new ArrayList<>();
        if (text.indexOf(0xFFFD) >= 0) {
            warnings.add("It has damaged characters, which show as U+FFFD. Type them again, and save it as UTF-8.");
        }
        String name = matter.field("name");
        if (name.isEmpty() || name.length() > 255) {
            warnings.add("It has no usable name, so it takes its folder's.");
            name = folderName;
        } else if (!name.equals(folderName)) {
            warnings.add("Its name, \"" + name + "\", should be the same as its folder's.");
        }
        if (name.length() > MAX_NAME || !NAME.matcher(name).matches()) {
            warnings.add("Its name should be up to " + MAX_NAME
                    + " lower-case letters, digits and single hyphens between them.");
        }
        if (description.length() > MAX_DESCRIPTION) {
            warnings.add("Its description is cut at " + MAX_DESCRIPTION + " characters.");
        }
        return new Skill(
                name,
                Texts.cut(description, MAX_DESCRIPTION),
                Texts.cut(matter.field("compatibility"), MAX_COMPATIBILITY),
                matter.body(),
                folder,
                matter.field("disable-model-invocation").equalsIgnoreCase("true"),
                warnings);
    }
}
