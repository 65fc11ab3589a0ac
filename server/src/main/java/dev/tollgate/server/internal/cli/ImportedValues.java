package dev.tollgate.server.internal.cli;

import dev.tollgate.internal.home.Home;
import dev.tollgate.internal.json.Json;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rewrites the texts of a client's config for ours: its variables in our form, and its secrets as new variables. */
final class ImportedValues {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{([^{}]*)}|\\$");
    private static final Pattern SECRET_NAME = Pattern.compile(
            "(?i).*(pass(word|wd)?|pwd|secret|token|key|credentials?|auth(orization)?|cookie|(^|[_-])pat)");
    /** The names that config takes for a secret's. */
    private static final Pattern MASKED_NAME = Pattern.compile(".*(PASSWORD|PASSWD|SECRET|TOKEN|_KEY|APIKEY)");
    /** A password in a URL, a secret in its query, a named one in an argument or in JSON, or a long run that is no word. */
    private static final Pattern INSIDE = Pattern.compile("://[^\\s:/@]*:(?<password>[^\\s/]+)@"
            + "|(?i:(?:pass(?:word|wd)?|secret|token|key|authorization)\"?(?:=|: ?)\"?(?:Bearer |Basic |token )?)(?<named>[^\\s&\"]{4,})"
            + "|(?<![\\w-])(?<opaque>(?=[\\w-]*\\d[\\w-]*\\d[\\w-]*\\d)(?=[\\w-]*[A-Za-z])[\\w-]{24,})");

    /** The new variables, for the {@code .env} file. */
    final Map<String, String> secrets = new LinkedHashMap<>();

    private final Set<String> defined;
    private final List<String> notes;

    ImportedValues(Set<String> defined, List<String> notes) {
        this.defined = defined;
        this.notes = notes;
    }

    Scope scope(String toolset, Path project) {
        return new Scope(toolset, project);
    }

    /** As the lines of a {@code .env} file. */
    String dotEnv() {
        return secrets.entrySet().stream()
                .map(secret -> secret.getKey() + "=\""
                        + secret.getValue()
                                .replace("\\", "\\\\")
                                .replace("\"", "\\\"")
                                .replace("\n", "\\n") + "\"\n")
                .collect(Collectors.joining());
    }

    /** The texts of one server. */
    final class Scope {
        private final String toolset;
        private final Path project;

        private Scope(String toolset, Path project) {
            this.toolset = toolset;
            this.project = project;
        }

        Map<String, String> members(@Nullable Object section) {
            Map<String, String> members = new LinkedHashMap<>();
            Json.asObject(section).forEach((name, value) -> {
                if (value != null) {
                    members.put(name, text(name, value.toString()));
                }
            });
            return members;
        }

        /** An option's name tells what the argument after it is. */
        List<String> arguments(List<Object> given) {
            List<String> arguments = new ArrayList<>();
            String before = "";
            for (Object argument : given) {
                String word = String.valueOf(argument);
                arguments.add(text(before.matches("--?[\\w-]+") && !word.startsWith("-") ? before : "arg", word));
                before = word;
            }
            return arguments;
        }

        String text(String name, String value) {
            boolean refers = value.contains("${");
            if (SECRET_NAME.matcher(name).matches() && !refers && !value.matches("(?is)(true|false|[/~.].*)?")) {
                String scheme = value.replaceFirst("(?is)^((?:Bearer|Basic|token) )?.*", "$1");
                return scheme + variable(name, value.substring(scheme.length()));
            }
            StringBuilder text = new StringBuilder();
            int done = 0;
            Matcher secret = INSIDE.matcher(value);
            while (secret.find()) {
                int group = secret.group(1) != null ? 1 : secret.group(2) != null ? 2 : 3;
                boolean inPath = group == 3 && !value.contains("://") && value.matches("(?s).*[/\\\\@].*");
                boolean inReference =
                        value.lastIndexOf("${", secret.start(group)) > value.lastIndexOf('}', secret.start(group));
                if (!secret.group(group).contains("${") && !inPath && !inReference) {
                    text.append(translated(value.substring(done, secret.start(group))))
                            .append(variable(group == 1 ? "password" : name, secret.group(group)));
                    done = secret.end(group);
                }
            }
            return text + translated(value.substring(done));
        }

        private String variable(String name, String value) {
            String base = upper(name).startsWith(upper(toolset) + "_") ? upper(name) : upper(toolset + "_" + name);
            base = MASKED_NAME.matcher(base).matches() ? base : base + "_SECRET";
            String variable = base;
            for (int i = 2;
                    defined.contains(variable)
                            || !secrets.getOrDefault(variable, value).equals(value);
                    i++) {
                variable = "N" + i + "_" + base;
            }
            secrets.put(variable, value);
            return "${" + variable + "}";
        }

        private String translated(String text) {
            return REFERENCE
                    .matcher(text)
                    .replaceAll(found ->
                            Matcher.quoteReplacement(found.group(1) == null ? "$$" : reference(found.group(1))));
        }

        private String reference(String name) {
            String plain = switch (name) {
                case "workspaceFolder", "workspaceRoot" -> project.toString();
                case "workspaceFolderBasename" -> String.valueOf(project.getFileName());
                case "userHome" -> Home.userDirectory();
                case "pathSeparator", "/" -> File.separator;
                default -> null;
            };
            if (plain != null) {
                return plain.replace("$", "$$");
            }
            if (name.matches("(?s)(env:)?[A-Za-z_]\\w*(:-.*)?")) {
                return "${" + name.replaceFirst("^env:", "") + "}";
            }
            String variable = upper(name.replaceFirst("^input:", ""));
            variable = MASKED_NAME.matcher(variable).matches() || !name.startsWith("input:")
                    ? variable
                    : variable + "_SECRET";
            String note =
                    "The client filled in ${" + name + "} itself. Set the variable " + variable + ", in the .env file.";
            if (!notes.contains(note)) {
                notes.add(note);
            }
            return "${" + variable + "}";
        }
    }

    private static String upper(String name) {
        return name.replaceAll("[^A-Za-z0-9]+", "_")
                .replaceAll("^_|_$", "")
                .replaceFirst("^(?=\\d)", "_")
                .toUpperCase(Locale.ROOT);
    }
}
