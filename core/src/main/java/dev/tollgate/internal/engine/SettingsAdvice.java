package dev.tollgate.internal.engine;

import dev.tollgate.internal.argument.SchemaValidator;
import dev.tollgate.internal.call.CatalogEntry;
import dev.tollgate.internal.call.ToolCatalog;
import dev.tollgate.internal.call.ToolSettings;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.receipt.Redactions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Finds the settings of tools that can have no effect. */
final class SettingsAdvice {
    private SettingsAdvice() {}

    /** Throws if a tool's schema cannot be compiled. */
    static List<String> warnings(ToolCatalog catalog, Map<String, ToolSettings> sections) {
        List<String> warnings = new ArrayList<>();
        for (CatalogEntry entry : catalog.entries()) {
            SchemaValidator.of(entry.tool(), entry.tool().inputSchema()).problems(Map.of());
            if (!entry.isIdempotent()
                    && entry.settings()
                            .get(ToolSettings.RECOVERY)
                            .filter(recovery -> recovery.retries() > 0)
                            .isPresent()) {
                warnings.add(
                        entry.name()
                                + " is never retried, as it may have an effect. If repeating it is safe, set \"idempotent: true\".");
            }
        }
        sections.forEach((glob, settings) -> settings.all(ToolSettings.REDACT).stream()
                .distinct()
                .filter(name -> catalog.matching(glob, "").stream()
                        .noneMatch(entry ->
                                Redactions.mentions(Json.write(entry.tool().inputSchema()), name)))
                .forEach(name -> warnings.add("\"" + name + "\" in redact is no declared argument of "
                        + (glob.equals("*") ? "any tool" : glob) + ".")));
        return warnings;
    }
}
