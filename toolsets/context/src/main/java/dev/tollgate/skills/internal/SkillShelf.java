package dev.tollgate.skills.internal;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.ToolException;
import dev.tollgate.files.internal.tree.FileLocation;
import dev.tollgate.files.internal.tree.FileRoots;
import dev.tollgate.files.internal.tree.FileText;
import dev.tollgate.internal.text.Encoding;
import dev.tollgate.internal.text.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The skills in some folders at one moment, and what is wrong with them. */
final class SkillShelf {
    private static final int MAX_DEPTH = 5;
    private static final int MAX_FOLDERS = 10_000;
    private static final int MAX_BYTES = 1 << 20;
    private static final List<String> BUILT_IN = List.of("tollgate", "semantic-draft", "semantic-answer");

    /** @param path from the configured folder's name on, so that it shows nothing else of the host */
    record Problem(String path, String problem) {
        @Override
        public String toString() {
            return path + ": " + problem;
        }
    }

    final Map<String, Skill> skills = new TreeMap<>();
    final List<Problem> broken = new ArrayList<>();
    final List<Problem> warnings = new ArrayList<>();
    private final Set<Path> seen = new HashSet<>();

    SkillShelf(List<Path> folders, boolean builtIn) {
        for (Path folder : folders) {
            scan(folder, String.valueOf(folder.getFileName()), 0);
        }
        for (String name : builtIn ? BUILT_IN : List.<String>of()) {
            try {
                skills.putIfAbsent(name, Skill.parse(Resources.text(SkillShelf.class, name + "/SKILL.md"), name, null));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        skills.values().removeIf(Skill::hidden);
    }

    /** Installers link skills into a folder, so links to folders are followed here, though never out of a skill. */
    private void scan(Path folder, String shown, int depth) {
        try {
            if (seen.size() > MAX_FOLDERS || !seen.add(folder.toRealPath())) {
                return;
            }
            if (seen.size() > MAX_FOLDERS) {
                throw new IOException("The search for skills stopped here, after " + MAX_FOLDERS + " folders.");
            }
            for (String name : List.of("SKILL.md", "skill.md")) {
                if (Files.exists(folder.resolve(name), LinkOption.NOFOLLOW_LINKS)) {
                    load(folder, name, shown + "/" + name);
                    return;
                }
            }
            if (depth < MAX_DEPTH) {
                for (Path child : subfolders(folder)) {
                    scan(child, shown + "/" + child.getFileName(), depth + 1);
                }
            }
        } catch (IOException e) {
            broken.add(new Problem(shown, FileText.reason(e)));
        } catch (UncheckedIOException e) {
            broken.add(new Problem(shown, "The folder cannot be read."));
        }
    }

    private static List<Path> subfolders(Path folder) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            return children.filter(child -> !child.endsWith(".git") && !child.endsWith("node_modules"))
                    .filter(Files::isDirectory)
                    .sorted()
                    .toList();
        }
    }

    private void load(Path folder, String fileName, String shown) {
        try {
            FileRoots files = new FileRoots(List.of(folder), FileRoots.USUAL_EXCLUSIONS);
            FileLocation file = files.locate(fileName);
            if (FileText.regular(file).size() > MAX_BYTES) {
                throw new IOException(
                        "It is larger than " + new ByteSize(MAX_BYTES) + ". Move details to bundled files.");
            }
            byte[] bytes = FileText.bytes(file, MAX_BYTES);
            Encoding encoding = Encoding.detect(bytes, null)
                    .orElseThrow(() -> new IOException("It is not text. Save it as UTF-8."));
            if (encoding.guessed()) {
                throw new IOException(
                        "It is neither UTF-8 nor UTF-16, so its letters cannot be known. Save it as UTF-8.");
            }
            Skill skill = Skill.parse(encoding.decode(bytes), String.valueOf(folder.getFileName()), files);
            skill.warnings().forEach(warning -> warnings.add(new Problem(shown, warning)));
            if (skills.putIfAbsent(skill.name(), skill) != null) {
                warnings.add(new Problem(
                        shown, "It is not offered, as an earlier skill is also called \"" + skill.name() + "\"."));
            }
        } catch (IOException e) {
            broken.add(new Problem(shown, FileText.reason(e)));
        } catch (ToolException | ConfigException e) {
            broken.add(new Problem(shown, "It must be a regular file inside the skill's folder."));
        }
    }
}
