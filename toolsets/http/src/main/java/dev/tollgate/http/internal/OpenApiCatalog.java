package dev.tollgate.http.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.http.internal.OpenApiFiles.Part;
import dev.tollgate.internal.text.Glob;
import dev.tollgate.internal.text.Spelling;
import dev.tollgate.internal.text.Texts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** Names a document's operations and picks the allowed ones. Only those are read further, so a flaw elsewhere is harmless. */
final class OpenApiCatalog {
    private static final int MAX_NAME = 64;

    private final OpenApiFiles files;
    private final RestEndpoint endpoint;
    private final List<String> warnings;

    /** @param id the operationId, or else the method and the path */
    record Listed(String id, String method, String path, Part pathItem, Part operation) {}

    OpenApiCatalog(Path document, RestEndpoint endpoint, List<String> warnings) {
        this.files = new OpenApiFiles(document);
        this.endpoint = endpoint;
        this.warnings = warnings;
    }

    /** A name that clients accept. One that is too long ends in a hash, so that it stays the same from run to run. */
    static String validName(String text, String others, int limit) {
        String name = text.replaceAll("[^\\w" + others + "-]+", "_");
        name = name.equals(text) ? name : name.replaceAll("^_+|_+$", "");
        if (name.isEmpty() || name.length() > limit) {
            name = name.substring(0, Math.min(name.length(), limit - 7)) + "_"
                    + Texts.sha256(text).substring(0, 6);
        }
        return name;
    }

    List<RestAction> actions(List<String> allowed) {
        List<Listed> all;
        try {
            all = operations();
        } catch (IllegalArgumentException e) {
            throw new ConfigException("openapi", Texts.sentence(Texts.reason(e)), e);
        }
        List<String> names =
                all.stream().map(listed -> validName(listed.id(), "", MAX_NAME)).toList();
        boolean[] chosen = choose(all, names, allowed);
        List<RestAction> actions = new ArrayList<>();
        for (int i = 0; i < all.size(); i++) {
            if (!chosen[i]) {
                continue;
            }
            Listed listed = all.get(i);
            String name = names.get(i);
            if (Collections.frequency(names, name) > 1) {
                name = name.substring(0, Math.min(name.length(), MAX_NAME - 7)) + "_"
                        + Texts.sha256(listed.method() + listed.path()).substring(0, 6);
            }
            try {
                actions.add(new OpenApiReader(files, endpoint, listed, warnings).action(name, all));
            } catch (IllegalArgumentException e) {
                throw new ConfigException(
                        "allowed_operations",
                        "The operation \"" + listed.id() + "\" cannot be a tool: " + Texts.sentence(Texts.reason(e))
                                + " Correct the document, or leave the operation out.",
                        e);
            }
        }
        return actions;
    }

    private static boolean[] choose(List<Listed> all, List<String> names, List<String> allowed) {
        boolean[] chosen = new boolean[all.size()];
        for (String glob : allowed) {
            Predicate<String> wanted = Glob.matcher(glob);
            // An exact id must not also allow another operation whose tool name happens to be the same.
            boolean byId = all.stream().anyMatch(listed -> wanted.test(listed.id()));
            boolean found = false;
            for (int i = 0; i < all.size(); i++) {
                Listed listed = all.get(i);
                if (byId ? wanted.test(listed.id()) : wanted.test(names.get(i))) {
                    chosen[i] = true;
                    found = true;
                }
            }
            if (!found) {
                throw new ConfigException(
                        "allowed_operations",
                        "\"" + glob + "\" names no operation of the document."
                                + Spelling.suggestion(
                                        glob, all.stream().map(Listed::id).toList()));
            }
        }
        return chosen;
    }

    private List<Listed> operations() {
        Part root = files.root();
        if (!String.valueOf(root.members().get("openapi")).matches("3\\.[01](\\..*)?")) {
            throw new IllegalArgumentException(
                    root.file() + " is not an OpenAPI 3.0 or 3.1 document. Convert it, or use allowed_requests");
        }
        List<Listed> all = new ArrayList<>();
        Part paths = files.resolved(root.get("paths"));
        for (String path : paths.members().keySet()) {
            Part item;
            try {
                item = files.resolved(paths.get(path));
            } catch (IllegalArgumentException e) {
                warnings.add("The path " + path + " is left out: " + Texts.sentence(Texts.reason(e)));
                continue;
            }
            for (String method : RestRequest.METHODS) {
                Part operation = files.resolved(item.get(method.toLowerCase(Locale.ROOT)));
                if (path.startsWith("/") && operation.value() instanceof Map<?, ?>) {
                    String id = ParameterStyle.text(operation.members().get("operationId"));
                    all.add(new Listed(id.isBlank() ? method + " " + path : id, method, path, item, operation));
                }
            }
        }
        return all;
    }
}
