package dev.tollgate.server.internal.yaml;

import dev.tollgate.internal.text.DotEnv;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills in {@code ${VAR}} and {@code ${VAR:-default}}. It works on single values, so none can change the structure. */
public final class ConfigVariables {
    private static final Pattern REFERENCE =
            Pattern.compile("\\$\\$|\\$\\{(?:([A-Za-z_][A-Za-z0-9_]*)(?::-([^{}]*))?})?");
    private static final Pattern SECRET_NAME =
            Pattern.compile("(?i).*(PASSWORD|PASSWD|_PASS|_PWD|_PW|SECRET|TOKEN|_KEY|APIKEY|CREDENTIALS?)");

    private final Map<String, String> environment;
    private final Path workingDirectory;
    private final Path home;
    private final Map<Path, DotEnv> files = new HashMap<>();

    public ConfigVariables(Map<String, String> environment, Path workingDirectory, Path home) {
        this.environment = environment;
        this.workingDirectory = workingDirectory;
        this.home = home;
    }

    public static boolean namesSecret(String variable) {
        return SECRET_NAME.matcher(variable).matches();
    }

    /** @param secrets gets the value of each variable whose name says that it is a secret */
    String fill(ConfigNode.Scalar scalar, BiConsumer<String, String> secrets) {
        if (scalar.style() == ConfigNode.Style.LITERAL || scalar.text().indexOf('$') < 0) {
            return scalar.text();
        }
        return REFERENCE.matcher(scalar.text()).replaceAll(reference -> {
            if (reference.group().equals("$$")) {
                return "\\$";
            }
            String name = reference.group(1);
            if (name == null) {
                throw new IllegalArgumentException(
                        "\"${\" must start ${NAME} or ${NAME:-default}. Write $$ for a dollar sign.");
            }
            String value = value(name, reference.group(2), scalar.place().directory());
            if (namesSecret(name)) {
                secrets.accept(name, value);
            }
            return Matcher.quoteReplacement(value);
        });
    }

    private String value(String name, @Nullable String fallback, Path besideConfig) {
        String value = environment.get(name);
        StringBuilder problems = new StringBuilder();
        for (Path folder : new LinkedHashSet<>(List.of(workingDirectory, besideConfig, home))) {
            if (value == null) {
                DotEnv file = files.computeIfAbsent(folder.resolve(".env"), DotEnv::new);
                value = file.get(name).orElse(null);
                problems.append(file.problem());
            }
        }
        if (fallback != null && (value == null || value.isEmpty())) {
            return fallback;
        }
        if (value == null) {
            throw new IllegalArgumentException("the variable " + name
                    + " is not set. Set it in the environment, or in a .env file beside the config." + problems);
        }
        return value;
    }
}
